// Which source packages are built as catkin or plain CMake projects, and where.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { cachedManifest } from "../../manifest/manifest-cache.js";
import { diagnosticsOf } from "../../system/diagnostic.js";
import { buildHomes } from "../../system/places.js";
import { checksum } from "../../system/state.js";
import { readText } from "../../system/text.js";
import { type Package, readableManifest } from "../package.js";

/**
 * A migration in place leaves manifest.xml beside the package.xml, as do packages for both build systems. Only the
 * CMakeLists tells them apart.
 */
export function isMigrated(dir: string, env: NodeJS.ProcessEnv): boolean {
  const manifest = `${dir}/package.xml`;
  if (!existsSync(manifest)) return false;
  try {
    const code = readText(join(dir, "CMakeLists.txt")).replace(/#.*/g, "");
    if (/rosbuild/i.test(code)) return false;
    return /\bcatkin_package\s*\(/i.test(code) || cachedManifest(manifest, env).buildType === "cmake";
  } catch (error) {
    diagnosticsOf(error);
    return false;
  }
}

/** For a source package that was found by its package.xml. */
export function asProject(pkg: Package, env: NodeJS.ProcessEnv): Package {
  const { name, dir, origin } = pkg;
  const manifest = readableManifest(pkg);
  if (manifest === undefined) return pkg;
  const folder = `${name.replace(/[^\w-]/g, "_")}-${checksum(Buffer.from(dir))}`;
  return { name, dir, origin, manifest, buildHome: join(buildHomes(env), folder) };
}
