/** Names that old code got from headers it never included, by the header that declares them. */
const declarations: Readonly<Record<string, string>> = {
  "unistd.h":
    "usleep sleep read write close access getopt optarg optind getpid getcwd chdir unlink rmdir pipe fork dup2 lseek " +
    "isatty gethostname getuid geteuid fsync ftruncate alarm pause execl execlp execv execvp sysconf readlink " +
    "useconds_t STDIN_FILENO STDOUT_FILENO STDERR_FILENO F_OK R_OK W_OK",
  "fcntl.h": "fcntl O_RDONLY O_WRONLY O_RDWR O_CREAT O_NONBLOCK O_NOCTTY O_NDELAY F_SETFL F_GETFL",
  "sys/time.h": "gettimeofday timersub timeradd",
  "sys/stat.h": "mkdir chmod fstat mkfifo S_IRWXU S_IRUSR S_ISDIR",
  "sys/ioctl.h": "ioctl FIONREAD",
  "sys/sysmacros.h": "makedev",
  "sys/uio.h": "readv writev",
  "signal.h": "signal sigaction kill raise SIGINT SIGTERM sig_atomic_t",
  "stdint.h": "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t intptr_t uintptr_t",
  "stddef.h": "size_t ptrdiff_t NULL offsetof",
  "string.h":
    "memcpy memmove memset memcmp strlen strcpy strncpy strcat strcmp strncmp strchr strstr strtok strerror strdup strcasecmp bzero",
  "stdio.h":
    "printf fprintf sprintf snprintf sscanf fscanf fopen fclose fflush fgets getchar perror puts FILE EOF stderr stdout stdin",
  "stdlib.h":
    "malloc calloc realloc free exit abort atoi atof atol rand srand random srandom drand48 getenv system strtol strtod qsort RAND_MAX EXIT_SUCCESS EXIT_FAILURE",
  "math.h": "sqrt pow sin cos tan asin acos atan atan2 exp log log10 fabs floor ceil round fmod hypot isnan isinf M_PI",
  "time.h": "time clock localtime strftime nanosleep clock_gettime CLOCKS_PER_SEC",
  "limits.h": "INT_MAX INT_MIN UINT_MAX LONG_MAX SHRT_MAX CHAR_BIT PATH_MAX",
  "float.h": "FLT_MAX FLT_MIN FLT_EPSILON DBL_MAX DBL_MIN DBL_EPSILON",
  "errno.h": "errno EINTR EAGAIN",
  "stdarg.h": "va_start va_end",
  "assert.h": "assert",
  cstring: "std::memcpy std::memmove std::memset std::memcmp std::strlen std::strcmp std::strcpy std::strerror",
  cstdint: "std::uint8_t std::uint16_t std::uint32_t std::uint64_t std::int32_t std::int64_t",
  cstdio: "std::printf std::fprintf std::sprintf std::snprintf",
  cmath:
    "std::sqrt std::pow std::fabs std::floor std::ceil std::sin std::cos std::atan2 std::exp std::isnan std::isinf",
  algorithm:
    "std::sort std::stable_sort std::find std::find_if std::for_each std::transform std::reverse std::remove_if std::count std::max_element std::min_element std::random_shuffle std::unique",
  numeric: "std::accumulate std::inner_product std::partial_sum std::iota",
  limits: "std::numeric_limits",
  functional: "std::function std::bind",
  memory: "std::auto_ptr std::shared_ptr std::unique_ptr std::make_shared",
  stdexcept: "std::runtime_error std::logic_error std::invalid_argument std::out_of_range",
  iostream: "std::cout std::cerr std::cin std::endl",
  iomanip: "std::setw std::setprecision std::setfill",
  sstream: "std::stringstream std::ostringstream std::istringstream",
  fstream: "std::fstream std::ifstream std::ofstream",
  iterator: "std::back_inserter std::ostream_iterator std::istream_iterator",
  ...Object.fromEntries(
    "string vector map set list deque queue stack array bitset mutex thread"
      .split(" ")
      .map((name) => [name, `std::${name}`]),
  ),
  "boost/thread.hpp":
    "boost::thread boost::thread_group boost::this_thread boost::mutex boost::recursive_mutex boost::shared_mutex " +
    "boost::condition_variable boost::lock_guard boost::unique_lock",
  "boost/thread/condition.hpp": "boost::condition",
  "boost/asio.hpp": "boost::asio",
  "boost/asio/io_service.hpp": "boost::asio::io_service",
  "boost/regex.hpp":
    "boost::regex boost::regex_match boost::regex_search boost::regex_replace boost::smatch boost::cmatch",
  "boost/algorithm/string.hpp":
    "boost::algorithm boost::split boost::trim boost::is_any_of boost::to_lower boost::to_upper boost::replace_all boost::starts_with",
  "boost/date_time/posix_time/posix_time.hpp": "boost::posix_time",
  "boost/math/special_functions.hpp": "boost::math",
  "boost/next_prior.hpp": "boost::next boost::prior",
  "boost/foreach.hpp": "BOOST_FOREACH",
  "boost/tuple/tuple.hpp": "boost::tuple boost::make_tuple boost::tie",
  "boost/tokenizer.hpp": "boost::tokenizer boost::char_separator",
  ...Object.fromEntries(
    (
      "any array bind circular_buffer enable_shared_from_this filesystem format function lexical_cast make_shared " +
      "noncopyable optional scoped_array scoped_ptr shared_array shared_ptr signals2 weak_ptr"
    )
      .split(" ")
      .map((name) => [`boost/${name}.hpp`, `boost::${name}`]),
  ),
};

/** The same for libraries that may not be installed, or not in a version that has the header. */
const optionalDeclarations: Readonly<Record<string, string>> = {
  "log4cxx/logger.h": "log4cxx log4cxx::Logger log4cxx::LoggerPtr",
  "ros/assert.h": "ROS_ASSERT ROS_ASSERT_MSG ROS_BREAK",
  "ros/console.h": ["DEBUG", "INFO", "WARN", "ERROR", "FATAL"]
    .flatMap((level) => ["", "_STREAM", "_NAMED", "_ONCE", "_COND", "_THROTTLE"].map((form) => `ROS_${level}${form}`))
    .join(" "),
  "ros/ros.h": "ros::NodeHandle ros::Publisher ros::Subscriber ros::Rate ros::init ros::ok ros::spin ros::spinOnce",
  "ros/time.h": "ros::Time ros::Duration ros::WallTime",
  "ros/callback_queue.h": "ros::CallbackQueue",
  "ros/package.h": "ros::package",
  "tinyxml.h": "TiXmlDocument TiXmlElement TiXmlNode TiXmlHandle",
};

/** OpenCV 4 keeps the names of its C interface, but its C++ headers no longer include them. The first match counts. */
const openCvNames: readonly [RegExp, string][] = [
  [/^CV_(LOAD_IMAGE|IMWRITE)_/, "imgcodecs/legacy/constants_c.h"],
  [/^CV_(CAP_|FOURCC)/, "videoio/legacy/constants_c.h"],
  [/^CV_(WINDOW|WND|EVENT)_|^cv(NamedWindow|ShowImage|WaitKey|Destroy\w+|MoveWindow)$/, "highgui/highgui_c.h"],
  [/^CV_(FM_|CALIB_|RANSAC$|LMEDS$)/, "calib3d/calib3d_c.h"],
  [
    /^CV_([A-Za-z]+2[A-Za-z]|AA$|FILLED$|(FONT|THRESH|INTER|RETR|CHAIN|HOUGH|TM|ADAPTIVE|DIST|MOP|SHAPE)_)/,
    "imgproc/imgproc_c.h",
  ],
  [
    /^CV_(REDUCE_|TERMCRIT_|SVD|MINMAX$|L[12]$)|^(IplImage|Cv(Mat|Point|Size|Scalar|Rect)|cv(Point|Size|Scalar|Rect|CreateMat|CreateImage))$/,
    "core/core_c.h",
  ],
];

const headers = new Map(
  Object.entries({ ...declarations, ...optionalDeclarations }).flatMap(([header, names]) =>
    names.split(" ").map((name) => [name, header] as const),
  ),
);

/** For C++, <math.h> and <stdlib.h> now add std's overloads to the global ones, so that `abs(1.5)` would change. */
export function inLanguage(header: string, isC: boolean): string {
  return isC ? header : header.replace(/^(math|stdlib)\.h$/, "c$1");
}

/** The header for a name as an error message spells it. A bare name may have come through `using namespace std`. */
export function headerDeclaring(name: string, hasHeader: (header: string) => boolean): string | undefined {
  const openCv = openCvNames.find(([names]) => names.test(name))?.[1];
  const header = headers.get(name) ?? headers.get(`std::${name}`) ?? (openCv && `opencv2/${openCv}`);
  return header !== undefined && (header in declarations || hasHeader(header)) ? header : undefined;
}
