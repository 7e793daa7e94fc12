// Seeded workspaces that mix everything rospack's answers depend on.
import fc from "fast-check";

const NAMES = ["arm", "base", "cam", "drive", "eye", "foot", "grip", "hip", "imu", "joint", "knee", "leg"];
const FOLDERS = ["one", "one/tools", "one/alpha", "one/alpha/deep", "two", "two/beta"];
const HIDING_PLACES = ["one/.hidden", "one/closed", "two/ignored", "two"];

const CFLAGS = ["-I${prefix}/include", "-I/shared", "-DA=1", "-DB", "-I /apart", "`echo -DQUOTED -I/quoted`", "$EXTRA"];
const LFLAGS = [
  "-L${prefix}/lib",
  "-L/shared",
  "-lm",
  "-lz",
  "-lrt",
  "-l:/abs/libq.so",
  "${prefix}/lib/own.a",
  "-pthread",
];

const flags = (words) =>
  fc
    .tuple(fc.shuffledSubarray(words), fc.constantFrom(" ", "  ", "\n     "), fc.constantFrom("", "", " "))
    .map(([chosen, gap, end]) => chosen.join(gap) + end);

const cppExport = fc
  .record({ os: fc.constantFrom("linux", "osx"), cflags: flags(CFLAGS), lflags: flags(LFLAGS) }, { requiredKeys: [] })
  .map(
    (attributes) =>
      `<cpp ${Object.entries(attributes)
        .map(([name, value]) => `${name}="${value}"`)
        .join(" ")}/>`,
  );

const layout = fc.tuple(
  ...NAMES.map((name, index) =>
    fc.record({
      name: fc.constant(name),
      folder: fc.constantFrom(...FOLDERS),
      copyIn: fc.option(fc.constantFrom(...HIDING_PLACES), { freq: 2 }),
      depends: fc.shuffledSubarray(NAMES.slice(0, index), {
        minLength: Math.min(index, 1),
        maxLength: Math.min(index, 4),
      }),
      exportBlocks: fc.array(fc.array(cppExport, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 }),
      rosdeps: fc.subarray(["zlib", "boost", "Qt"]),
      markers: fc.subarray(["msg_gen", "srv_gen"]),
      vcs: fc.constantFrom("", '<versioncontrol type="git" url="u"/>', '<versioncontrol url="v"/>'),
    }),
  ),
);

/** The files of a workspace with the path entries one/ and two/. Later names depend on earlier ones. */
export function randomWorkspace(seed) {
  const files = {
    "one/closed/rospack_nosubdirs": "",
    "two/ignored/CATKIN_IGNORE": "",
    "one/alpha/stack.xml": "<stack/>",
    "two/beta/stack.xml": '<stack><depend stack="alpha"/></stack>',
  };
  for (const pkg of fc.sample(layout, { seed, numRuns: 1, unbiased: true })[0]) {
    const dir = `${pkg.folder}/${pkg.name}`;
    const plugin = `<arm plugin="\${prefix}/${pkg.name}.xml"/>`;
    if (pkg.copyIn) files[`${pkg.copyIn}/${pkg.name}/manifest.xml`] = "<package/>";
    files[`${dir}/manifest.xml`] = [
      '<package><description>See <depend package="not_a_child"/></description>',
      ...pkg.depends.map((name) => `<depend package="${name}"/>`),
      ...pkg.rosdeps.map((name) => `<rosdep name="${name}"/>`),
      ...pkg.exportBlocks.map((block) => `<export>${block.join("")}${plugin}</export>`),
      `${pkg.vcs}</package>`,
    ].join("\n");
    files[`${dir}/inner/manifest.xml`] = "<package/>";
    for (const marker of pkg.markers) files[`${dir}/${marker}/generated`] = "yes";
  }
  return files;
}
