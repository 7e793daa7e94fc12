// What to do about a header or library that the system lacks: from the catalog and, where it is there, from apt-file.
import { installHint, isDebianInstalled } from "../installed/debian.js";
import { libraryLinkedAs, libraryNamed, libraryProviding, libraryWithModule } from "../libraries/find-library.js";
import { boostPackages } from "../libraries/known-libraries.js";
import { debianPackagesFor } from "../libraries/ros-packages.js";
import { suppliedWith } from "../remedies/supplied-headers.js";
import type { Hint } from "../system/diagnostic.js";
import { packagedFiles, type PackagedFile } from "./apt-file.js";

export interface Wanted {
  /** What `#include`, `-l`, `find_package` and pkg-config ask for. */
  readonly kind: "header" | "library" | "package" | "module";
  readonly name: string;
}

const NOWHERE = "no Debian package has it: get it from its makers";

/** Has apt-file look for all of these at once, which takes no longer than for one. */
export function lookUpWanted(all: readonly Wanted[], env: NodeJS.ProcessEnv): void {
  packagedFiles(all.flatMap(endingsOf), env);
}

/** Never asks for a package that is installed, or that is known to lack the file. */
export function hintForWanted(wanted: Wanted, env: NodeJS.ProcessEnv = {}): Hint {
  const { kind, name } = wanted;
  const advice = kind === "package" ? libraryNamed(name)?.advice : undefined;
  if (advice !== undefined) return advice;
  if (kind === "header" && libraryProviding(name)?.retired?.some((each) => name.startsWith(each))) {
    return "today's releases of its library no longer have it: port the code, or build the release that it was written for";
  }
  const listed = fromCatalog(wanted);
  const namesakes = packagedFiles(endingsOf(wanted), env);
  const files = namesakes?.filter((file) => isUsable(wanted, file, listed.length > 0));
  // A find module needs no file of the library's, and a remedy stands in for some headers.
  const needsNoFile = kind === "package" || (kind === "header" && suppliedWith(name, () => true).length > 0);
  const isRefuted = files?.length === 0 && !needsNoFile;
  if (!isRefuted && !listed.every(isDebianInstalled)) return installHint(listed);

  const owners = [...new Set(files?.sort(byLikelihood).map(({ debian }) => debian))];
  const [owner] = owners;
  if (owner !== undefined && !owners.some(isDebianInstalled)) return installHint(owner);
  if (owner !== undefined)
    return `it is installed as ${files?.find(({ debian }) => isDebianInstalled(debian))?.path}, where the build does not look`;
  if (listed.length > 0) {
    return kind === "header" || kind === "library"
      ? "this system's release of its library has no such file: the code may be written for another"
      : "its Debian package is installed already, so the search for it needs correcting: see what it lacked in the log";
  }
  if (kind === "header") {
    const otherwise =
      namesakes?.length === 0 ? NOWHERE : `"apt-file search ${name}" names the Debian package that has it`;
    return `if a package provides it, depend on that in the manifest; if a library does, ${otherwise}`;
  }
  if (kind === "package")
    return `install its development package: "apt-cache search ${name.toLowerCase()}" lists candidates`;
  return namesakes?.length === 0
    ? NOWHERE
    : `"apt-file search ${endingsOf(wanted)[0]?.replace(/.*\//, "")}" names the Debian package that has it`;
}

/** The same text for things that are likely to come with one library. */
export function libraryOf(wanted: Wanted): string {
  const { kind, name } = wanted;
  return (
    fromCatalog(wanted).join() ||
    name.toLowerCase().replace(kind === "library" ? /(?<=\w{3})[_-].*/ : /(?<=^\w[^/]*)\/.*/, "")
  );
}

function fromCatalog({ kind, name }: Wanted): readonly string[] {
  const lower = name.toLowerCase();
  const ofRos = (pkg: string): string[] => debianPackagesFor(pkg).filter((each) => each.endsWith("-dev"));
  if (kind === "header")
    return libraryProviding(name)?.debian ?? (name.includes("/") ? ofRos(name.split("/")[0] ?? "") : []);
  if (lower.startsWith("boost_")) return boostPackages(lower.slice("boost_".length));
  if (kind === "package") return (libraryNamed(name) ?? libraryWithModule(lower))?.debian ?? debianPackagesFor(lower);
  const library =
    kind === "module"
      ? libraryWithModule(name)
      : (libraryLinkedAs(name) ??
        libraryWithModule(name) ??
        libraryWithModule(`lib${name}`) ??
        libraryWithModule(lower));
  return library?.debian ?? ofRos(name);
}

function endingsOf({ kind, name }: Wanted): string[] {
  if (kind === "header") return [`/${name}`];
  if (kind === "library") return [`/lib${name}.so`, `/lib${name}.a`];
  return kind === "module"
    ? [`/pkgconfig/${name}.pc`]
    : [`/${name}Config.cmake`, `/${name.toLowerCase()}-config.cmake`];
}

/** A file of the right name that lies among another program's own, or another machine's, is of no use. */
function isUsable({ kind, name }: Wanted, { path }: PackagedFile, isKnown: boolean): boolean {
  if (kind === "library") return /^(\/usr)?\/lib\/([\w]+-linux-\w+\/)?[^/]+$/.test(path);
  if (kind !== "header") return /^\/usr\/(lib|share)\/(?!doc\/)/.test(path);
  const folder = path.slice(0, -name.length - 1).replace(/\/\w+-linux-\w+/, "");
  return folder === "/usr/include" || ((isKnown || name.includes("/")) && /^\/usr\/include\/[^/]+$/.test(folder));
}

function byLikelihood(a: PackagedFile, b: PackagedFile): number {
  const rank = ({ debian, path }: PackagedFile): number =>
    path.split("/").length * 2 + Number(!debian.includes("-dev"));
  return rank(a) - rank(b) || a.debian.length - b.debian.length;
}
