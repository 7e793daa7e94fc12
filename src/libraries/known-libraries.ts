// The catalog: all that tsbuild knows of each system library. Every build loads it, so it is plain data.

export interface Library {
  /** The Debian packages that hold it. A part of the C library needs none. */
  readonly debian: readonly string[];
  /** The retired ROS packages that wrapped it. A `<depend>` on one gets the system's library. */
  readonly wrappers?: readonly string[];
  /** Its rosdep keys and its names for `find_package`, beyond `wrappers`. Any of the three serves for the others. */
  readonly rosdeps?: readonly string[];
  readonly cmakeNames?: readonly string[];
  /** Its pkg-config modules, of which the first that is installed is used. */
  readonly modules?: readonly string[];
  /** Further modules that its wrapper covered, which carry the same version in their names. */
  readonly siblingModules?: readonly string[];
  /** For a system with none of the modules: a file below `include/` which shows that it is installed. */
  readonly markerHeader?: string;
  /** What a source that needs it includes. `a/` stands for all in that folder, and for `a.hpp`. */
  readonly headers?: readonly string[];
  /** The folder below `include/` to which Debian has moved its headers. */
  readonly includeSubfolder?: string;
  /** Its C++ namespaces that are not spelt like its link name. `A*` stands for every class and C function that begins so. */
  readonly namespaces?: readonly string[];
  /** What follows `-l`. */
  readonly links?: readonly string[];
  /** Its name in `rosbuild_link_boost`. */
  readonly boostComponent?: string;
  /**
   * Set when its code is all in headers or in the C library, so that a build can do without its file. Either there is
   * no such file, or some systems keep one for old builds' sake.
   */
  readonly needlessFile?: "absent" | "kept";
}

export function boostPackage(component: string): string {
  const name = component.replace(/-mt$/, "").replace("unit_test_framework", "test");
  return `libboost-${name.replaceAll("_", "-")}-dev`;
}

function boost(component: string, rest: Partial<Library> = {}): Library {
  const names = { boostComponent: component, links: [`boost_${component}`], debian: [boostPackage(component)] };
  return { ...names, headers: [`boost/${component}/`], ...rest };
}

function headerOnlyBoost(component: string): Library {
  return boost(component, { debian: ["libboost-dev"], headers: [], needlessFile: "absent" });
}

export const KNOWN_LIBRARIES: readonly Library[] = [
  // Those that ROS once wrapped.
  { debian: ["libassimp-dev"], wrappers: ["assimp"], modules: ["assimp"], namespaces: ["Assimp", "ai*"] },
  { debian: ["libboost-all-dev"], wrappers: ["boost"], markerHeader: "boost/version.hpp" },
  {
    debian: ["libbullet-dev"],
    wrappers: ["bullet"],
    modules: ["bullet-float64", "bullet"],
    headers: ["LinearMath/"],
    includeSubfolder: "bullet",
    namespaces: ["bt*"],
  },
  { debian: ["libcminpack-dev"], wrappers: ["cminpack"], modules: ["cminpack"] },
  {
    debian: ["libcollada-dom-dev"],
    wrappers: ["colladadom"],
    modules: ["collada-dom"],
    namespaces: ["DAE", "dae*", "ColladaDOM*"],
  },
  { debian: ["libconsole-bridge-dev"], wrappers: ["console_bridge"], modules: ["console_bridge"] },
  { debian: ["libdc1394-dev"], wrappers: ["libdc1394v2"], modules: ["libdc1394-2"], namespaces: ["dc1394*"] },
  {
    debian: ["libeigen3-dev"],
    wrappers: ["eigen", "eigen3"],
    modules: ["eigen3"],
    headers: ["Eigen/"],
    includeSubfolder: "eigen3",
  },
  { debian: ["libflann-dev"], wrappers: ["flann"], modules: ["flann"], namespaces: ["flann*"] },
  {
    debian: ["libfreeimage-dev"],
    wrappers: ["freeimage"],
    markerHeader: "FreeImage.h",
    links: ["freeimage"],
    namespaces: ["FreeImage_*"],
  },
  { debian: ["libgsl-dev"], wrappers: ["gsl"], modules: ["gsl"], namespaces: ["gsl_*", "cblas_*"] },
  { debian: ["liblog4cxx-dev"], wrappers: ["log4cxx"], modules: ["liblog4cxx"] },
  { debian: ["liboctomap-dev"], wrappers: ["octomap"], modules: ["octomap"], namespaces: ["octomap", "octomath"] },
  {
    debian: ["libode-dev"],
    wrappers: ["opende"],
    modules: ["ode"],
    namespaces: ["dWorld*", "dBody*", "dGeom*", "dJoint*", "dSpace*", "dCreate*", "dMass*", "dInit*"],
  },
  { debian: ["libogre-1.9-dev"], wrappers: ["ogre"], modules: ["OGRE"], namespaces: ["Ogre"] },
  {
    debian: ["libopencv-dev"],
    wrappers: ["opencv", "opencv2", "opencv3", "opencv_latest"],
    modules: ["opencv4", "opencv"],
    headers: ["cv.h", "highgui.h"],
    includeSubfolder: "opencv4",
    namespaces: ["cv*"],
  },
  { debian: ["liborocos-bfl-dev"], wrappers: ["bfl"], modules: ["orocos-bfl"], namespaces: ["BFL", "MatrixWrapper"] },
  {
    debian: ["liborocos-kdl-dev"],
    wrappers: ["kdl", "orocos_kdl"],
    modules: ["orocos-kdl", "orocos_kdl"],
    namespaces: ["KDL"],
  },
  {
    debian: ["libpcl-dev"],
    wrappers: ["pcl"],
    modules: ["", "-1.12", "-1.11", "-1.10", "-1.9", "-1.8", "-1.7"].map((version) => `pcl_common${version}`),
    namespaces: ["pcl"],
    siblingModules:
      "io filters features kdtree keypoints octree registration sample_consensus search segmentation surface"
        .split(" ")
        .map((part) => `pcl_${part}`),
  },
  {
    debian: ["libpoco-dev"],
    wrappers: ["poco"],
    markerHeader: "Poco/Foundation.h",
    links: ["PocoFoundation"],
    namespaces: ["Poco"],
  },
  { debian: ["libsdl1.2-dev"], wrappers: ["sdl"], rosdeps: ["libsdl-dev"], modules: ["sdl"], namespaces: ["SDL_*"] },
  {
    debian: ["libsuitesparse-dev"],
    wrappers: ["suitesparse"],
    markerHeader: "suitesparse/cholmod.h",
    includeSubfolder: "suitesparse",
    links: ["cholmod", "cxsparse"],
    namespaces: ["cholmod_*", "cs_*"],
  },
  { debian: ["libtheora-dev"], wrappers: ["libtheora"], modules: ["theora"], namespaces: ["theora_*", "th_*"] },
  {
    debian: ["libtinyxml-dev"],
    wrappers: ["tinyxml"],
    modules: ["tinyxml"],
    markerHeader: "tinyxml.h",
    headers: ["tinyxml.h"],
    namespaces: ["TiXml*"],
    links: ["tinyxml"],
  },
  {
    debian: ["libtinyxml2-dev"],
    wrappers: ["tinyxml2"],
    modules: ["tinyxml2"],
    headers: ["tinyxml2.h"],
    links: ["tinyxml2"],
  },
  { debian: ["liburdfdom-dev"], wrappers: ["urdfdom"], modules: ["urdfdom"], namespaces: ["urdf"] },
  { debian: ["liburdfdom-headers-dev"], wrappers: ["urdfdom_headers"], modules: ["urdfdom_headers"] },
  {
    debian: ["libyaml-cpp-dev"],
    wrappers: ["yaml_cpp", "yaml-cpp"],
    modules: ["yaml-cpp"],
    headers: ["yaml-cpp/yaml.h"],
    namespaces: ["YAML"],
    links: ["yaml-cpp"],
  },

  // Those that packages have always taken from the system.
  {
    debian: ["freeglut3-dev"],
    cmakeNames: ["GLUT"],
    markerHeader: "GL/glut.h",
    namespaces: ["glut*"],
    links: ["glut"],
  },
  {
    debian: ["libarmadillo-dev"],
    cmakeNames: ["Armadillo"],
    markerHeader: "armadillo",
    namespaces: ["arma", "wrapper*"],
    links: ["armadillo"],
  },
  {
    debian: ["libasound2-dev"],
    rosdeps: ["libasound2-dev"],
    cmakeNames: ["ALSA"],
    modules: ["alsa"],
    namespaces: ["snd_*"],
  },
  {
    debian: ["libavcodec-dev", "libavformat-dev", "libswscale-dev"],
    rosdeps: ["ffmpeg"],
    modules: ["libavcodec", "libavformat", "libswscale"],
    namespaces: ["av*", "sws_*"],
  },
  { debian: ["libblas-dev"], rosdeps: ["libblas-dev"], cmakeNames: ["BLAS"], modules: ["blas"] },
  {
    debian: ["libbluetooth-dev"],
    rosdeps: ["bluez", "libbluetooth"],
    modules: ["bluez"],
    namespaces: ["hci_*", "sdp_*", "ba2str", "str2ba"],
  },
  {
    debian: ["libbz2-dev"],
    rosdeps: ["libbz2"],
    cmakeNames: ["BZip2"],
    markerHeader: "bzlib.h",
    namespaces: ["BZ2_*"],
    links: ["bz2"],
  },
  { debian: ["libceres-dev"], cmakeNames: ["Ceres"], markerHeader: "ceres/ceres.h" },
  {
    debian: ["libcurl4-openssl-dev"],
    rosdeps: ["libcurl"],
    cmakeNames: ["CURL"],
    modules: ["libcurl"],
    namespaces: ["curl_*"],
  },
  {
    debian: ["libfftw3-dev"],
    rosdeps: ["libfftw3"],
    cmakeNames: ["FFTW", "FFTW3"],
    modules: ["fftw3"],
    namespaces: ["fftw_*"],
  },
  {
    debian: ["libfltk1.3-dev"],
    cmakeNames: ["FLTK"],
    markerHeader: "FL/Fl.H",
    namespaces: ["Fl*", "fl_*"],
    links: ["fltk"],
  },
  { debian: ["libgflags-dev"], cmakeNames: ["gflags"], modules: ["gflags"], namespaces: ["gflags"] },
  {
    debian: ["libgl-dev", "libglu1-mesa-dev"],
    rosdeps: ["libgl"],
    cmakeNames: ["OpenGL"],
    markerHeader: "GL/gl.h",
    namespaces: ["gl*"],
    links: ["GL", "GLU"],
  },
  { debian: ["libglade2-dev"], rosdeps: ["libglade2-dev"], modules: ["libglade-2.0"], namespaces: ["glade_*"] },
  {
    debian: ["libglew-dev"],
    rosdeps: ["libglew-dev"],
    cmakeNames: ["GLEW"],
    modules: ["glew"],
    namespaces: ["glew*", "__glew*"],
  },
  {
    debian: ["libglib2.0-dev"],
    rosdeps: ["glib", "libglib-dev"],
    modules: ["glib-2.0", "gmodule-2.0", "gthread-2.0", "gobject-2.0"],
    namespaces: ["g_*"],
  },
  { debian: ["libgoogle-glog-dev"], cmakeNames: ["glog"], modules: ["libglog"], namespaces: ["google"] },
  { debian: ["libgps-dev"], rosdeps: ["gpsd", "libgps"], modules: ["libgps"], namespaces: ["gps*"] },
  { debian: ["libgstreamer1.0-dev"], rosdeps: ["gstreamer"], modules: ["gstreamer-1.0"], namespaces: ["gst_*"] },
  { debian: ["libgtk-3-dev"], rosdeps: ["gtk3"], modules: ["gtk+-3.0"] },
  {
    debian: ["libgtk2.0-dev"],
    rosdeps: ["libgtk2.0-dev"],
    cmakeNames: ["GTK2"],
    modules: ["gtk+-2.0"],
    namespaces: ["gtk_*", "gdk_*"],
  },
  { debian: ["libgtkglext1-dev"], rosdeps: ["gtkglext1"], modules: ["gtkglext-1.0"] },
  { debian: ["libhdf5-dev"], includeSubfolder: "hdf5/serial" },
  {
    debian: ["libjpeg-dev"],
    rosdeps: ["libjpeg"],
    cmakeNames: ["JPEG"],
    markerHeader: "jpeglib.h",
    namespaces: ["jpeg_*"],
    links: ["jpeg"],
  },
  { debian: ["liblapack-dev"], rosdeps: ["liblapack-dev"], cmakeNames: ["LAPACK"], modules: ["lapack"] },
  { debian: ["libncurses-dev"], rosdeps: ["ncurses", "libncurses-dev"], cmakeNames: ["Curses"], modules: ["ncurses"] },
  {
    debian: ["libpng-dev"],
    rosdeps: ["libpng12-dev"],
    cmakeNames: ["PNG"],
    modules: ["libpng"],
    namespaces: ["png_*"],
  },
  {
    debian: ["libprotobuf-dev", "protobuf-compiler"],
    cmakeNames: ["Protobuf"],
    modules: ["protobuf"],
    namespaces: ["google::protobuf"],
  },
  {
    debian: ["libreadline-dev"],
    rosdeps: ["readline"],
    markerHeader: "readline/readline.h",
    namespaces: ["readline", "rl_*", "add_history"],
    links: ["readline"],
  },
  {
    debian: ["libsdl-image1.2-dev"],
    rosdeps: ["sdl-image"],
    cmakeNames: ["SDL_image"],
    modules: ["SDL_image"],
    namespaces: ["IMG_*"],
  },
  { debian: ["libsdl2-dev"], cmakeNames: ["SDL2"], modules: ["sdl2"] },
  { debian: ["libsoup2.4-dev"], rosdeps: ["libsoup"], modules: ["libsoup-2.4"], namespaces: ["soup_*"] },
  { debian: ["libsqlite3-dev"], cmakeNames: ["SQLite3"], modules: ["sqlite3"], namespaces: ["sqlite3_*"] },
  {
    debian: ["libssl-dev"],
    cmakeNames: ["OpenSSL"],
    modules: ["openssl"],
    namespaces: ["SSL_*", "EVP_*", "MD5*", "SHA*"],
  },
  { debian: ["libtbb-dev"], cmakeNames: ["TBB"], modules: ["tbb"] },
  {
    debian: ["libusb-1.0-0-dev"],
    rosdeps: ["libusb-1.0", "libusb1.0"],
    modules: ["libusb-1.0"],
    namespaces: ["libusb_*"],
  },
  { debian: ["libusb-dev"], rosdeps: ["libusb"], modules: ["libusb"], namespaces: ["usb_*"] },
  { debian: ["libv4l-dev"], rosdeps: ["v4l", "libv4l"], modules: ["libv4l2"], namespaces: ["v4l2_*"] },
  { debian: ["libwxgtk3.2-dev"], cmakeNames: ["wxWidgets"], markerHeader: "wx-3.2/wx/wx.h" },
  { debian: ["libx11-dev"], rosdeps: ["libx11"], cmakeNames: ["X11"], modules: ["x11"], namespaces: ["X*"] },
  { debian: ["libxml2-dev"], cmakeNames: ["LibXml2"], modules: ["libxml-2.0"], namespaces: ["xml*"] },
  { debian: ["qtbase5-dev"], cmakeNames: ["Qt5"], modules: ["Qt5Core"] },
  {
    debian: ["uuid-dev"],
    rosdeps: ["uuid"],
    modules: ["uuid"],
    headers: ["uuid/uuid.h"],
    links: ["uuid"],
    namespaces: ["uuid_*"],
  },
  {
    debian: ["zlib1g-dev"],
    cmakeNames: ["ZLIB"],
    modules: ["zlib"],
    headers: ["zlib.h"],
    links: ["z"],
    namespaces: ["gz*", "deflate*", "inflate*", "zlib*", "compress*", "uncompress*", "crc32", "adler32"],
  },

  // Parts of the C library.
  { debian: [], links: ["dl"], namespaces: ["dl*"], headers: ["dlfcn.h"] },
  { debian: [], links: ["m"], headers: ["math.h"] },
  { debian: [], links: ["nsl"], needlessFile: "kept" },
  { debian: [], links: ["pthread"], namespaces: ["pthread_*", "sem_*"], headers: ["pthread.h", "thread"] },
  { debian: [], links: ["rt"], namespaces: ["clock_*", "shm_*", "timer_*", "mq_*"] },

  // Parts of Boost.
  ...["chrono", "filesystem", "iostreams", "locale", "log", "program_options"].map((component) => boost(component)),
  boost("date_time", { namespaces: ["boost::gregorian"] }),
  boost("regex", { namespaces: ["boost::re_detail", "boost::basic_regex"] }),
  boost("serialization", { headers: ["boost/serialization/", "boost/archive/"], namespaces: ["boost::archive"] }),
  boost("system", { headers: ["boost/system/", "boost/asio/", "boost/filesystem/"], needlessFile: "kept" }),
  boost("thread", { namespaces: ["boost::detail", "boost::this_thread", "boost::thread_detail"] }),
  ...["algorithm", "asio", "bind", "format", "math", "signals", "signals2"].map(headerOnlyBoost),

  // Libraries of ROS packages that once came along with others.
  {
    debian: ["libdynamic-reconfigure-config-init-mutex-dev"],
    namespaces: ["dynamic_reconfigure"],
    links: ["dynamic_reconfigure_config_init_mutex"],
  },
  { debian: ["libnodeletlib-dev"], namespaces: ["nodelet"], links: ["nodeletlib"] },
  {
    debian: ["libroscpp-dev"],
    namespaces: ["ros"],
    links: ["roscpp", "rostime", "rosconsole", "roscpp_serialization", "cpp_common"],
  },
  { debian: ["libroslib-dev"], namespaces: ["ros::package"], links: ["roslib"] },
  { debian: ["libxmlrpcpp-dev"], includeSubfolder: "xmlrpcpp", namespaces: ["XmlRpc"], links: ["xmlrpcpp"] },
];
