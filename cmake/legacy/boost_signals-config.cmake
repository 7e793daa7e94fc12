# Answers find_package(Boost COMPONENTS signals). Its successor, Signals2, is all headers.
_tsbuild_remedy("the Boost component signals no longer exists" "leaving it out")
if(NOT TARGET Boost::signals)
  add_library(Boost::signals INTERFACE IMPORTED)
endif()
