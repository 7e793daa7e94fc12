import { type SystemLibrary, wrappedLibraries, wrappedLibrary } from "./wrapped-libraries.js";

function withModule(debian: string, ...modules: string[]): SystemLibrary {
  return { debian, modules };
}

function withHeader(debian: string, header: string): SystemLibrary {
  return { debian, header };
}

/** Beyond the retired wrappers: by rosdep key or CMake package name, in lower case. Several names share an entry. */
const LIBRARIES: Readonly<Record<string, SystemLibrary>> = {
  "alsa libasound2-dev": withModule("libasound2-dev", "alsa"),
  armadillo: withHeader("libarmadillo-dev", "armadillo"),
  "blas libblas-dev": withModule("libblas-dev", "blas"),
  "bluez libbluetooth": withModule("libbluetooth-dev", "bluez"),
  "bzip2 libbz2": withHeader("libbz2-dev", "bzlib.h"),
  ceres: withHeader("libceres-dev", "ceres/ceres.h"),
  "curl libcurl": withModule("libcurl4-openssl-dev", "libcurl"),
  "curses ncurses libncurses-dev": withModule("libncurses-dev", "ncurses"),
  ffmpeg: withModule("libavcodec-dev libavformat-dev libswscale-dev", "libavcodec", "libavformat", "libswscale"),
  "fftw fftw3 libfftw3": withModule("libfftw3-dev", "fftw3"),
  fltk: withHeader("libfltk1.3-dev", "FL/Fl.H"),
  gflags: withModule("libgflags-dev", "gflags"),
  "glew libglew-dev": withModule("libglew-dev", "glew"),
  "glib libglib-dev": withModule("libglib2.0-dev", "glib-2.0", "gmodule-2.0", "gthread-2.0", "gobject-2.0"),
  glog: withModule("libgoogle-glog-dev", "libglog"),
  glut: withHeader("freeglut3-dev", "GL/glut.h"),
  "gpsd libgps": withModule("libgps-dev", "libgps"),
  gstreamer: withModule("libgstreamer1.0-dev", "gstreamer-1.0"),
  "gtk2 libgtk2.0-dev": withModule("libgtk2.0-dev", "gtk+-2.0"),
  gtk3: withModule("libgtk-3-dev", "gtk+-3.0"),
  gtkglext1: withModule("libgtkglext1-dev", "gtkglext-1.0"),
  "jpeg libjpeg": withHeader("libjpeg-dev", "jpeglib.h"),
  "lapack liblapack-dev": withModule("liblapack-dev", "lapack"),
  "libglade2-dev": withModule("libglade2-dev", "libglade-2.0"),
  libsoup: withModule("libsoup2.4-dev", "libsoup-2.4"),
  libusb: withModule("libusb-dev", "libusb"),
  "libusb-1.0 libusb1.0": withModule("libusb-1.0-0-dev", "libusb-1.0"),
  libxml2: withModule("libxml2-dev", "libxml-2.0"),
  "opengl libgl": withHeader("libgl-dev libglu1-mesa-dev", "GL/gl.h"),
  openssl: withModule("libssl-dev", "openssl"),
  "png libpng12-dev": withModule("libpng-dev", "libpng"),
  protobuf: withModule("libprotobuf-dev protobuf-compiler", "protobuf"),
  qt5: withModule("qtbase5-dev", "Qt5Core"),
  readline: withHeader("libreadline-dev", "readline/readline.h"),
  "sdl-image sdl_image": withModule("libsdl-image1.2-dev", "SDL_image"),
  "libsdl-dev": withModule("libsdl1.2-dev", "sdl"),
  sdl2: withModule("libsdl2-dev", "sdl2"),
  sqlite3: withModule("libsqlite3-dev", "sqlite3"),
  tbb: withModule("libtbb-dev", "tbb"),
  "v4l libv4l": withModule("libv4l-dev", "libv4l2"),
  uuid: withModule("uuid-dev", "uuid"),
  wxwidgets: withHeader("libwxgtk3.2-dev", "wx-3.2/wx/wx.h"),
  "x11 libx11": withModule("libx11-dev", "x11"),
  zlib: withModule("zlib1g-dev", "zlib"),
};

const byName = new Map(
  Object.entries(LIBRARIES).flatMap(([names, library]) => names.split(" ").map((name) => [name, library] as const)),
);

/** The library that a rosdep key or a `find_package` name stands for. */
export function libraryNamed(name: string): SystemLibrary | undefined {
  return wrappedLibrary(name.toLowerCase()) ?? byName.get(name.toLowerCase());
}

export function libraryWithModule(module: string): SystemLibrary | undefined {
  return [...wrappedLibraries(), ...byName.values()].find(({ modules }) => modules?.includes(module));
}

export function boostPackage(component: string): string {
  return `libboost-${component.replace("unit_test_framework", "test").replaceAll("_", "-")}-dev`;
}
