// Looks a library up in the catalog, by each of the names that it goes by.
import { KNOWN_LIBRARIES, type Library } from "./known-libraries.js";

/** The library behind a retired wrapper package. */
export function wrappedLibrary(name: string): Library | undefined {
  return KNOWN_LIBRARIES.find(({ wrappers }) => wrappers?.includes(name));
}

/** The library that a rosdep key or a `find_package` name stands for, in whatever case. */
export function libraryNamed(name: string): Library | undefined {
  const wanted = name.toLowerCase();
  return KNOWN_LIBRARIES.find(({ wrappers = [], rosdeps = [], cmakeNames = [] }) =>
    [...wrappers, ...rosdeps, ...cmakeNames].some((each) => each.toLowerCase() === wanted),
  );
}

export function libraryWithModule(module: string): Library | undefined {
  return KNOWN_LIBRARIES.find(({ modules }) => modules?.includes(module));
}

export function libraryLinkedAs(name: string): Library | undefined {
  return KNOWN_LIBRARIES.find(({ links }) => links?.includes(name));
}

/** The libraries that a source needs if it includes this header. */
export function librariesBehind(header: string): Library[] {
  const covers = (entry: string): boolean =>
    entry.endsWith("/") ? `${header.replace(/\.hpp$/, "")}/`.startsWith(entry) : header === entry;
  return KNOWN_LIBRARIES.filter(({ headers }) => headers?.some(covers));
}

/** The library that has a header, or had it once. Of two, that which names it more exactly. */
export function libraryProviding(header: string): Library | undefined {
  const fit = ({ markerHeader, headers = [], provides = [], retired = [] }: Library): number =>
    Math.max(
      0,
      ...[markerHeader ?? [], headers, provides, retired]
        .flat()
        .map((each) => (header.startsWith(each) ? each.length : 0)),
    );
  const [best] = KNOWN_LIBRARIES.filter(({ debian }) => debian.length > 0).sort((a, b) => fit(b) - fit(a));
  return best !== undefined && fit(best) > 0 ? best : undefined;
}

/** The libraries that may define what is in a C++ namespace or class, or a C function of this name. */
export function librariesWithScope(scope: string): Library[] {
  const covers = (entry: string): boolean =>
    entry.endsWith("*") ? scope.startsWith(entry.slice(0, -1)) : scope === entry;
  return KNOWN_LIBRARIES.filter(({ namespaces }) => namespaces?.some(covers));
}

/** The folders below `include/` with headers that used to lie on the standard path, or on one that ROS gave. */
export function includeSubfolders(): string[] {
  return KNOWN_LIBRARIES.flatMap(({ includeSubfolder }) => includeSubfolder ?? []);
}

/** Whether a component of Boost has a file to link. */
export function isBoostLibrary(component: string): boolean {
  return libraryLinkedAs(`boost_${component}`)?.needlessFile !== "absent";
}
