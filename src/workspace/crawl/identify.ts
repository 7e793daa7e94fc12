import { readFileSync } from "node:fs";
import { isMetapackage } from "../../manifest/manifest.js";
import { below, folderName, type Sighting } from "./crawl.js";
import { type Package, PackageOnDisk, readableManifest } from "../package.js";

export interface Identity {
  readonly pkg: Package;
  readonly isMetapackage: boolean;
}

/** Names what a crawl found, parsing no more than it must. `dir` is the spelling of its folder to keep. */
export function identify(sighting: Sighting, dir: string, origin: Package["origin"], env: NodeJS.ProcessEnv): Identity {
  const source = { file: below(dir, sighting.manifestName), env };
  const pkg = new PackageOnDisk(folderName(sighting), dir, origin, source);
  if (sighting.manifestName !== "package.xml" || (origin === "installed" && isPlain(source.file, pkg.name))) {
    return { pkg, isMetapackage: false };
  }
  const manifest = readableManifest(pkg);
  if (manifest === undefined) return { pkg, isMetapackage: false };
  return { pkg: { name: manifest.name ?? pkg.name, dir, origin, manifest }, isMetapackage: isMetapackage(manifest) };
}

/** Parsing every installed package.xml would take longer than a whole build with nothing to do. */
function isPlain(file: string, name: string): boolean {
  try {
    const text = readFileSync(file, "latin1");
    return text.includes(`<name>${name}</name>`) && !text.includes("<metapackage");
  } catch {
    return false;
  }
}
