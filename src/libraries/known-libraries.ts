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
  /** Further headers by which it is known when it is missing. Each stands for all that begin so. */
  readonly provides?: readonly string[];
  /** Likewise, those of its old releases that no package holds today. */
  readonly retired?: readonly string[];
  /** Its headers, where no list could tell them from those of a later release. */
  readonly headerPattern?: RegExp;
  /** What to do without it, where Debian has no package. */
  readonly advice?: string;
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

const BOOST_PACKAGES =
  /^(atomic|chrono|container|context|coroutine|date_time|exception|fiber|filesystem|graph|iostreams|locale|log|math|mpi|program_options|python|random|regex|serialization|system|test|thread|timer|wave)(?![a-z])/;

/** None for a name that is no compiled part of Boost. */
export function boostPackages(component: string): string[] {
  const name = BOOST_PACKAGES.exec(
    component.replace(/^(unit_test|prg_exec|test_exec).*/, "test").replace(/^w(?=ser)/, ""),
  )?.[1];
  return name === undefined ? [] : [`libboost-${name.replaceAll("_", "-")}-dev`];
}

function boost(component: string, rest: Partial<Library> = {}): Library {
  const names = { boostComponent: component, links: [`boost_${component}`], debian: boostPackages(component) };
  return { ...names, headers: [`boost/${component}/`], ...rest };
}

function headerOnlyBoost(component: string): Library {
  return boost(component, { debian: ["libboost-dev"], headers: [], needlessFile: "absent" });
}

export const KNOWN_LIBRARIES: readonly Library[] = [
  // Those that ROS once wrapped.
  {
    debian: ["libassimp-dev"],
    provides: ["assimp/"],
    wrappers: ["assimp"],
    modules: ["assimp"],
    namespaces: ["Assimp", "ai*"],
  },
  { debian: ["libboost-all-dev"], wrappers: ["boost"], markerHeader: "boost/version.hpp" },
  {
    debian: ["libbullet-dev"],
    provides: ["BulletCollision/", "BulletDynamics/", "btBulletCollisionCommon.h", "btBulletDynamicsCommon.h"],
    wrappers: ["bullet"],
    modules: ["bullet-float64", "bullet"],
    headers: ["LinearMath/"],
    includeSubfolder: "bullet",
    namespaces: ["bt*"],
  },
  { debian: ["libcminpack-dev"], provides: ["cminpack.h"], wrappers: ["cminpack"], modules: ["cminpack"] },
  {
    debian: ["libcollada-dom-dev"],
    wrappers: ["colladadom"],
    modules: ["collada-dom"],
    namespaces: ["DAE", "dae*", "ColladaDOM*"],
  },
  { debian: ["libconsole-bridge-dev"], wrappers: ["console_bridge"], modules: ["console_bridge"] },
  {
    debian: ["libdc1394-dev"],
    provides: ["dc1394/"],
    wrappers: ["libdc1394v2"],
    modules: ["libdc1394-2"],
    namespaces: ["dc1394*"],
  },
  {
    debian: ["libeigen3-dev"],
    provides: ["eigen3/", "unsupported/Eigen/"],
    wrappers: ["eigen", "eigen3"],
    modules: ["eigen3"],
    headers: ["Eigen/"],
    includeSubfolder: "eigen3",
  },
  { debian: ["libflann-dev"], provides: ["flann/"], wrappers: ["flann"], modules: ["flann"], namespaces: ["flann*"] },
  {
    debian: ["libfreeimage-dev"],
    wrappers: ["freeimage"],
    markerHeader: "FreeImage.h",
    links: ["freeimage"],
    namespaces: ["FreeImage_*"],
  },
  { debian: ["libgsl-dev"], provides: ["gsl/"], wrappers: ["gsl"], modules: ["gsl"], namespaces: ["gsl_*", "cblas_*"] },
  { debian: ["liblog4cxx-dev"], provides: ["log4cxx/"], wrappers: ["log4cxx"], modules: ["liblog4cxx"] },
  {
    debian: ["liboctomap-dev"],
    provides: ["octomap/"],
    wrappers: ["octomap"],
    modules: ["octomap"],
    namespaces: ["octomap", "octomath"],
  },
  {
    debian: ["libode-dev"],
    provides: ["ode/"],
    wrappers: ["opende"],
    modules: ["ode"],
    namespaces: ["dWorld*", "dBody*", "dGeom*", "dJoint*", "dSpace*", "dCreate*", "dMass*", "dInit*"],
  },
  {
    debian: ["libogre-1.12-dev"],
    provides: ["OGRE/", "Ogre"],
    wrappers: ["ogre"],
    modules: ["OGRE"],
    namespaces: ["Ogre"],
  },
  {
    debian: ["libopencv-dev"],
    provides: ["opencv2/"],
    retired: [
      "opencv2/legacy/",
      "opencv2/nonfree/",
      "opencv2/contrib/",
      "opencv2/gpu/",
      "opencv2/ocl/",
      "opencv2/core/internal.hpp",
      "opencv/cvaux.h",
      "opencv/cvwimage.h",
      "opencv/ml.h",
      "cvaux.h",
    ],
    wrappers: ["opencv", "opencv2", "opencv3", "opencv_latest"],
    modules: ["opencv4", "opencv"],
    headers: ["cv.h", "highgui.h"],
    includeSubfolder: "opencv4",
    namespaces: ["cv*"],
  },
  {
    debian: ["liborocos-bfl-dev"],
    provides: ["bfl/"],
    wrappers: ["bfl"],
    modules: ["orocos-bfl"],
    namespaces: ["BFL", "MatrixWrapper"],
  },
  {
    debian: ["liborocos-kdl-dev"],
    provides: ["kdl/"],
    wrappers: ["kdl", "orocos_kdl"],
    modules: ["orocos-kdl", "orocos_kdl"],
    namespaces: ["KDL"],
  },
  {
    debian: ["libpcl-dev"],
    provides: ["pcl/"],
    retired: ["pcl/ros/"],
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
    provides: ["Poco/"],
    wrappers: ["poco"],
    markerHeader: "Poco/Foundation.h",
    links: ["PocoFoundation"],
    namespaces: ["Poco"],
  },
  {
    debian: ["libsdl1.2-dev"],
    provides: ["SDL/", "SDL.h"],
    wrappers: ["sdl"],
    rosdeps: ["libsdl-dev"],
    modules: ["sdl"],
    namespaces: ["SDL_*"],
  },
  {
    debian: ["libsuitesparse-dev"],
    provides: ["suitesparse/", "cholmod.h", "cs.h", "umfpack.h"],
    wrappers: ["suitesparse"],
    markerHeader: "suitesparse/cholmod.h",
    includeSubfolder: "suitesparse",
    links: ["cholmod", "cxsparse"],
    namespaces: ["cholmod_*", "cs_*"],
  },
  {
    debian: ["libtheora-dev"],
    provides: ["theora/"],
    wrappers: ["libtheora"],
    modules: ["theora"],
    namespaces: ["theora_*", "th_*"],
  },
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
  {
    debian: ["liburdfdom-dev"],
    provides: ["urdf_parser/"],
    wrappers: ["urdfdom"],
    modules: ["urdfdom"],
    includeSubfolder: "urdfdom",
    namespaces: ["urdf"],
  },
  {
    debian: ["liburdfdom-headers-dev"],
    wrappers: ["urdfdom_headers"],
    modules: ["urdfdom_headers"],
    includeSubfolder: "urdfdom_headers",
  },
  {
    debian: ["libyaml-cpp-dev"],
    provides: ["yaml-cpp/"],
    wrappers: ["yaml_cpp", "yaml-cpp"],
    modules: ["yaml-cpp"],
    headers: ["yaml-cpp/yaml.h"],
    namespaces: ["YAML"],
    links: ["yaml-cpp"],
  },

  // Those that packages have always taken from the system.
  {
    debian: ["freeglut3-dev"],
    provides: ["GL/freeglut"],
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
    provides: ["alsa/"],
    rosdeps: ["libasound2-dev"],
    cmakeNames: ["ALSA"],
    modules: ["alsa"],
    namespaces: ["snd_*"],
  },
  {
    debian: ["libavcodec-dev", "libavformat-dev", "libswscale-dev"],
    provides: ["libavcodec/", "libavformat/", "libavutil/", "libswscale/"],
    rosdeps: ["ffmpeg"],
    modules: ["libavcodec", "libavformat", "libswscale"],
    namespaces: ["av*", "sws_*"],
  },
  { debian: ["libblas-dev"], rosdeps: ["libblas-dev"], cmakeNames: ["BLAS"], modules: ["blas"] },
  {
    debian: ["libbluetooth-dev"],
    provides: ["bluetooth/"],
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
  { debian: ["libceres-dev"], provides: ["ceres/"], cmakeNames: ["Ceres"], markerHeader: "ceres/ceres.h" },
  {
    debian: ["libcurl4-openssl-dev"],
    provides: ["curl/"],
    rosdeps: ["libcurl"],
    cmakeNames: ["CURL"],
    modules: ["libcurl"],
    namespaces: ["curl_*"],
  },
  {
    debian: ["libfftw3-dev"],
    provides: ["fftw3.h"],
    rosdeps: ["libfftw3"],
    cmakeNames: ["FFTW", "FFTW3"],
    modules: ["fftw3"],
    namespaces: ["fftw_*"],
  },
  {
    debian: ["libfltk1.3-dev"],
    provides: ["FL/"],
    cmakeNames: ["FLTK"],
    markerHeader: "FL/Fl.H",
    namespaces: ["Fl*", "fl_*"],
    links: ["fltk"],
  },
  {
    debian: ["libgflags-dev"],
    provides: ["gflags/"],
    cmakeNames: ["gflags"],
    modules: ["gflags"],
    namespaces: ["gflags"],
  },
  {
    debian: ["libgl-dev", "libglu1-mesa-dev"],
    provides: ["GL/glu.h", "GL/glx.h", "GL/glext.h"],
    rosdeps: ["libgl"],
    cmakeNames: ["OpenGL"],
    markerHeader: "GL/gl.h",
    namespaces: ["gl*"],
    links: ["GL", "GLU"],
  },
  { debian: ["libglade2-dev"], rosdeps: ["libglade2-dev"], modules: ["libglade-2.0"], namespaces: ["glade_*"] },
  {
    debian: ["libglew-dev"],
    provides: ["GL/glew.h"],
    rosdeps: ["libglew-dev"],
    cmakeNames: ["GLEW"],
    modules: ["glew"],
    namespaces: ["glew*", "__glew*"],
  },
  {
    debian: ["libglib2.0-dev"],
    provides: ["glib.h", "glib/", "glib-object.h"],
    rosdeps: ["glib", "libglib-dev"],
    modules: ["glib-2.0", "gmodule-2.0", "gthread-2.0", "gobject-2.0"],
    namespaces: ["g_*"],
  },
  {
    debian: ["libgoogle-glog-dev"],
    provides: ["glog/"],
    cmakeNames: ["glog"],
    modules: ["libglog"],
    namespaces: ["google"],
  },
  {
    debian: ["libgps-dev"],
    provides: ["gps.h", "libgpsmm.h"],
    rosdeps: ["gpsd", "libgps"],
    modules: ["libgps"],
    namespaces: ["gps*"],
  },
  {
    debian: ["libgstreamer1.0-dev"],
    provides: ["gst/gst.h"],
    rosdeps: ["gstreamer"],
    modules: ["gstreamer-1.0"],
    namespaces: ["gst_*"],
  },
  { debian: ["libgtk-3-dev"], rosdeps: ["gtk3"], modules: ["gtk+-3.0"] },
  {
    debian: ["libgtk2.0-dev"],
    provides: ["gtk/gtk.h"],
    rosdeps: ["libgtk2.0-dev"],
    cmakeNames: ["GTK2"],
    modules: ["gtk+-2.0"],
    namespaces: ["gtk_*", "gdk_*"],
  },
  { debian: ["libgtkglext1-dev"], rosdeps: ["gtkglext1"], modules: ["gtkglext-1.0"] },
  { debian: ["libhdf5-dev"], provides: ["hdf5.h", "H5Cpp.h"], includeSubfolder: "hdf5/serial" },
  {
    debian: ["libjpeg-dev"],
    rosdeps: ["libjpeg"],
    cmakeNames: ["JPEG"],
    markerHeader: "jpeglib.h",
    namespaces: ["jpeg_*"],
    links: ["jpeg"],
  },
  { debian: ["liblapack-dev"], rosdeps: ["liblapack-dev"], cmakeNames: ["LAPACK"], modules: ["lapack"] },
  {
    debian: ["libncurses-dev"],
    provides: ["curses.h", "ncurses.h"],
    rosdeps: ["ncurses", "libncurses-dev"],
    cmakeNames: ["Curses"],
    modules: ["ncurses"],
  },
  {
    debian: ["libpng-dev"],
    provides: ["png.h"],
    rosdeps: ["libpng12-dev"],
    cmakeNames: ["PNG"],
    modules: ["libpng"],
    namespaces: ["png_*"],
  },
  {
    debian: ["libprotobuf-dev", "protobuf-compiler"],
    provides: ["google/protobuf/"],
    cmakeNames: ["Protobuf"],
    modules: ["protobuf"],
    namespaces: ["google::protobuf"],
  },
  {
    debian: ["libreadline-dev"],
    provides: ["readline/"],
    rosdeps: ["readline"],
    markerHeader: "readline/readline.h",
    namespaces: ["readline", "rl_*", "add_history"],
    links: ["readline"],
  },
  {
    debian: ["libsdl-image1.2-dev"],
    provides: ["SDL/SDL_image.h", "SDL_image.h"],
    rosdeps: ["sdl-image"],
    cmakeNames: ["SDL_image"],
    modules: ["SDL_image"],
    namespaces: ["IMG_*"],
  },
  { debian: ["libsdl2-dev"], provides: ["SDL2/SDL.h"], cmakeNames: ["SDL2"], modules: ["sdl2"] },
  { debian: ["libsoup2.4-dev"], rosdeps: ["libsoup"], modules: ["libsoup-2.4"], namespaces: ["soup_*"] },
  {
    debian: ["libsqlite3-dev"],
    provides: ["sqlite3.h"],
    cmakeNames: ["SQLite3"],
    modules: ["sqlite3"],
    namespaces: ["sqlite3_*"],
  },
  {
    debian: ["libssl-dev"],
    provides: ["openssl/"],
    cmakeNames: ["OpenSSL"],
    modules: ["openssl"],
    namespaces: ["SSL_*", "EVP_*", "MD5*", "SHA*"],
  },
  {
    debian: ["libtbb-dev"],
    provides: ["tbb/"],
    retired: ["tbb/task_scheduler_init.h", "tbb/atomic.h", "tbb/tbb_stddef.h"],
    cmakeNames: ["TBB"],
    modules: ["tbb"],
  },
  {
    debian: ["libusb-1.0-0-dev"],
    provides: ["libusb-1.0/", "libusb.h"],
    rosdeps: ["libusb-1.0", "libusb1.0"],
    modules: ["libusb-1.0"],
    namespaces: ["libusb_*"],
  },
  { debian: ["libusb-dev"], provides: ["usb.h"], rosdeps: ["libusb"], modules: ["libusb"], namespaces: ["usb_*"] },
  {
    debian: ["libv4l-dev"],
    provides: ["libv4l2.h", "libv4lconvert.h", "libv4l1"],
    rosdeps: ["v4l", "libv4l"],
    modules: ["libv4l2"],
    namespaces: ["v4l2_*"],
  },
  { debian: ["libwxgtk3.2-dev"], provides: ["wx/"], cmakeNames: ["wxWidgets"], markerHeader: "wx-3.2/wx/wx.h" },
  {
    debian: ["libx11-dev"],
    provides: ["X11/Xlib.h", "X11/Xutil.h"],
    rosdeps: ["libx11"],
    cmakeNames: ["X11"],
    modules: ["x11"],
    namespaces: ["X*"],
  },
  {
    debian: ["libxml2-dev"],
    provides: ["libxml/"],
    cmakeNames: ["LibXml2"],
    modules: ["libxml-2.0"],
    namespaces: ["xml*"],
  },
  {
    debian: ["qtbase5-dev"],
    provides: [
      "QtCore/",
      "QtGui/",
      "QtWidgets/",
      "QtNetwork/",
      "QtXml/",
      "QApplication",
      "QObject",
      "QWidget",
      "QMainWindow",
    ],
    cmakeNames: ["Qt5"],
    modules: ["Qt5Core"],
  },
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

  { debian: ["libboost-dev"], provides: ["boost/"], retired: ["boost/tr1/"] },
  { debian: ["libgtest-dev"], cmakeNames: ["GTest"], markerHeader: "gtest/gtest.h", provides: ["gtest/"] },
  {
    debian: [],
    rosdeps: ["libqt4-dev"],
    cmakeNames: ["Qt4"],
    headerPattern: /^(Qt\w*\/|Q[A-Z]\w+$|q[a-z]+\.h$)/,
    advice:
      "today's distributions no longer have it: build Qt 4 and put its qmake on PATH, or port the package to Qt 5",
  },

  // Those that are known only so that a hint can name them.
  { debian: ["libann-dev"], markerHeader: "ANN/ANN.h", provides: ["ANN/"], links: ["ann"] },
  { debian: ["libcairo2-dev"], modules: ["cairo"], provides: ["cairo/", "cairo.h"], links: ["cairo"] },
  { debian: ["libcgal-dev"], cmakeNames: ["CGAL"], markerHeader: "CGAL/version.h", provides: ["CGAL/"] },
  { debian: ["libconfig++-dev"], modules: ["libconfig++"], markerHeader: "libconfig.h++", links: ["config++"] },
  { debian: ["libcwiid-dev"], modules: ["cwiid"], markerHeader: "cwiid.h", links: ["cwiid"] },
  { debian: ["libevent-dev"], modules: ["libevent"], markerHeader: "event.h", provides: ["event2/"], links: ["event"] },
  { debian: ["libexpat1-dev"], cmakeNames: ["EXPAT"], modules: ["expat"], markerHeader: "expat.h", links: ["expat"] },
  { debian: ["libfreenect-dev"], modules: ["libfreenect"], markerHeader: "libfreenect.h", links: ["freenect"] },
  { debian: ["libftdi-dev"], modules: ["libftdi"], markerHeader: "ftdi.h", links: ["ftdi"] },
  {
    debian: ["libgeographiclib-dev"],
    cmakeNames: ["GeographicLib"],
    modules: ["geographiclib"],
    markerHeader: "GeographicLib/Config.h",
    provides: ["GeographicLib/"],
    links: ["GeographicLib"],
  },
  {
    debian: ["libglfw3-dev"],
    cmakeNames: ["glfw3"],
    modules: ["glfw3"],
    markerHeader: "GLFW/glfw3.h",
    provides: ["GLFW/"],
    links: ["glfw"],
  },
  { debian: ["libglpk-dev"], markerHeader: "glpk.h", links: ["glpk"] },
  { debian: ["libgmp-dev"], modules: ["gmp"], markerHeader: "gmpxx.h", provides: ["gmp.h"], links: ["gmp", "gmpxx"] },
  { debian: ["libgphoto2-dev"], modules: ["libgphoto2"], provides: ["gphoto2/"], links: ["gphoto2"] },
  { debian: ["libgraphviz-dev"], modules: ["libgvc"], provides: ["graphviz/"], links: ["gvc"] },
  { debian: ["libgtkmm-2.4-dev"], modules: ["gtkmm-2.4"], provides: ["gtkmm.h", "gtkmm/"] },
  { debian: ["libhidapi-dev"], modules: ["hidapi-libusb"], provides: ["hidapi/"], links: ["hidapi-libusb"] },
  { debian: ["libi2c-dev"], markerHeader: "i2c/smbus.h", links: ["i2c"] },
  {
    debian: ["libjsoncpp-dev"],
    cmakeNames: ["jsoncpp"],
    modules: ["jsoncpp"],
    markerHeader: "jsoncpp/json/json.h",
    provides: ["jsoncpp/", "json/json.h"],
    links: ["jsoncpp"],
  },
  { debian: ["liblapacke-dev"], modules: ["lapacke"], markerHeader: "lapacke.h", links: ["lapacke"] },
  { debian: ["liblz4-dev"], modules: ["liblz4"], markerHeader: "lz4.h", links: ["lz4"] },
  { debian: ["libmodbus-dev"], modules: ["libmodbus"], provides: ["modbus/", "modbus.h"], links: ["modbus"] },
  { debian: ["libnetpbm-dev"], markerHeader: "pgm.h", provides: ["pam.h", "ppm.h"], links: ["netpbm"] },
  { debian: ["libnlopt-cxx-dev"], cmakeNames: ["NLopt"], markerHeader: "nlopt.hpp" },
  {
    debian: ["libopenal-dev"],
    cmakeNames: ["OpenAL"],
    modules: ["openal"],
    markerHeader: "AL/al.h",
    provides: ["AL/alc.h"],
    links: ["openal"],
  },
  { debian: ["libopenni-dev"], modules: ["libopenni"], provides: ["XnCppWrapper.h", "XnOpenNI.h"], links: ["OpenNI"] },
  { debian: ["libopenni2-dev"], modules: ["libopenni2"], provides: ["OpenNI.h"], links: ["OpenNI2"] },
  {
    debian: ["libopenscenegraph-dev"],
    cmakeNames: ["OpenSceneGraph"],
    modules: ["openscenegraph"],
    markerHeader: "osg/Node",
    provides: ["osg/", "osgDB/", "osgViewer/"],
    links: ["osg"],
  },
  { debian: ["libpcap-dev"], modules: ["libpcap"], markerHeader: "pcap.h", provides: ["pcap/"], links: ["pcap"] },
  { debian: ["libpopt-dev"], modules: ["popt"], markerHeader: "popt.h", links: ["popt"] },
  { debian: ["libproj-dev"], cmakeNames: ["PROJ"], modules: ["proj"], markerHeader: "proj.h", links: ["proj"] },
  {
    debian: ["libqglviewer-dev-qt5"],
    cmakeNames: ["QGLViewer"],
    markerHeader: "QGLViewer/qglviewer.h",
    provides: ["QGLViewer/", "qglviewer.h"],
    links: ["QGLViewer-qt5"],
  },
  {
    debian: ["libqhull-dev"],
    cmakeNames: ["Qhull"],
    modules: ["qhull_r"],
    markerHeader: "libqhull/libqhull.h",
    provides: ["libqhull/", "libqhull_r/"],
    retired: ["qhull/"],
    links: ["qhull"],
  },
  { debian: ["libraw1394-dev"], modules: ["libraw1394"], provides: ["libraw1394/"], links: ["raw1394"] },
  { debian: ["libserial-dev"], modules: ["libserial"], provides: ["libserial/"], links: ["serial"] },
  { debian: ["libsndfile1-dev"], modules: ["sndfile"], markerHeader: "sndfile.h", links: ["sndfile"] },
  { debian: ["libspnav-dev"], markerHeader: "spnav.h", links: ["spnav"] },
  { debian: ["libsvm-dev"], markerHeader: "libsvm/svm.h", provides: ["libsvm/"], links: ["svm"] },
  { debian: ["libtiff-dev"], cmakeNames: ["TIFF"], modules: ["libtiff-4"], markerHeader: "tiffio.h", links: ["tiff"] },
  { debian: ["libudev-dev"], modules: ["libudev"], markerHeader: "libudev.h", links: ["udev"] },
  {
    debian: ["libxerces-c-dev"],
    cmakeNames: ["XercesC"],
    modules: ["xerces-c"],
    markerHeader: "xercesc/dom/DOM.hpp",
    provides: ["xercesc/"],
    links: ["xerces-c"],
  },
  { debian: ["libyaml-dev"], modules: ["yaml-0.1"], markerHeader: "yaml.h", links: ["yaml"] },
  { debian: ["libzbar-dev"], modules: ["zbar"], markerHeader: "zbar.h", links: ["zbar"] },
  { debian: ["libzmq3-dev"], modules: ["libzmq"], markerHeader: "zmq.h", links: ["zmq"] },
  { debian: ["portaudio19-dev"], modules: ["portaudio-2.0"], markerHeader: "portaudio.h", links: ["portaudio"] },
  { debian: ["python3-dev"], cmakeNames: ["PythonLibs"], modules: ["python3"], provides: ["Python.h"] },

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
