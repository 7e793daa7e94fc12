import { byName, type Package, readableManifest } from "../../workspace/package.js";
import {
  allDependants,
  allDependencies,
  dependencyChains,
  dependencyTree,
  directDependants,
  problemsBelow,
  requireEntry,
} from "../../workspace/rospack/dependency-queries.js";
import { duplicates, profileCrawl } from "../../workspace/rospack/folder-queries.js";
import { type Answer, lines, located, names, type Query, type Question, words } from "./query.js";

/** For an answer that rests on an entry's dependencies, and so fails if anything is wrong with them. */
export function fromDependencies(
  answer: (entry: Package, question: Question) => Answer | Promise<Answer>,
): Pick<Query, "takesName" | "answer"> {
  return {
    takesName: true,
    async answer(question) {
      const entry = requireEntry(question.view, question.name);
      return { ...(await answer(entry, question)), problems: problemsBelow(question.view, entry) };
    },
  };
}

/** The commands that rospack and rosstack share. */
export const commonQueries: readonly Query[] = [
  {
    names: ["find"],
    summary: "its folder",
    takesName: true,
    answer({ view, name }) {
      const entry = requireEntry(view, name);
      return lines([entry.dir], located(entry));
    },
  },
  {
    names: ["list"],
    summary: "every name and folder",
    takesName: false,
    answer({ view }) {
      const all = [...view.entries.values()].sort(byName).map(located);
      return lines(
        all.map(({ name, path }) => `${name} ${path}`),
        all,
      );
    },
  },
  {
    names: ["list-names"],
    summary: "every name",
    takesName: false,
    answer: ({ view }) => lines([...view.entries.keys()].sort()),
  },
  {
    names: ["list-duplicates"],
    summary: "names that are found more than once, with their folders",
    takesName: false,
    answer({ view }) {
      const all = duplicates(view);
      return lines(
        all.flatMap(({ name, paths }) => [name, ...paths.map((path) => `- ${path}`)]),
        all,
      );
    },
  },
  {
    names: ["depends", "deps"],
    summary: "all that it depends on, dependencies first",
    ...fromDependencies((entry, { view }) => lines(names(allDependencies(view, entry)))),
  },
  {
    names: ["depends1", "deps1"],
    summary: "what it depends on directly",
    ...fromDependencies((entry, { view }) => lines(names(view.dependencies(entry)))),
  },
  {
    names: ["depends-manifests", "deps-manifests"],
    summary: "the manifests of all that it depends on",
    textOnFailure: "\n",
    ...fromDependencies((entry, { view }) => {
      const onDisk = allDependencies(view, entry).filter(({ origin }) => origin !== "builtin");
      return words(onDisk.flatMap((each) => readableManifest(each)?.file ?? []));
    }),
  },
  {
    names: ["depends-indent", "deps-indent"],
    summary: "its dependencies as an indented tree",
    ...fromDependencies((entry, { view }) => {
      const rows = dependencyTree(view, entry);
      return lines(
        rows.map(({ name, depth }) => "  ".repeat(depth) + name),
        rows,
      );
    }),
  },
  {
    names: ["depends-why", "deps-why"],
    summary: "every chain of dependencies from it to the target",
    required: ["target"],
    ...fromDependencies((entry, { view, name, options: { target = "" } }) => {
      const chains = dependencyChains(view, entry, requireEntry(view, target));
      const heading = `Dependency chains from ${name} to ${target}:`;
      return lines([heading, ...chains.map((chain) => `* ${chain.join(" -> ")} `)], chains);
    }),
  },
  {
    names: ["depends-on"],
    summary: "all that depends on it",
    takesName: true,
    answer: ({ view, name }) => lines(names(allDependants(view, requireEntry(view, name)))),
  },
  {
    names: ["depends-on1"],
    summary: "what depends on it directly",
    takesName: true,
    answer: ({ view, name }) => lines(names(directDependants(view, requireEntry(view, name)))),
  },
  {
    names: ["profile"],
    summary: "the folders that take longest to search",
    takesName: false,
    optional: ["length", "zombieOnly"],
    answer: profile,
  },
];

function profile({ view, options: { length, zombieOnly } }: Question): Answer {
  const { seconds, folders: all } = profileCrawl(view);
  const limit = length === undefined ? (zombieOnly ? -1 : 20) : Number.parseInt(length) || 0;
  const folders = all.filter(({ isZombie }) => isZombie || !zombieOnly).slice(0, limit < 0 ? undefined : limit);
  if (zombieOnly)
    return lines(
      folders.map(({ path }) => path),
      { seconds, folders },
    );
  const heading = [
    `Full tree crawl took ${seconds.toFixed(6)} seconds.`,
    "A folder marked with (*) holds no manifest at any depth.",
    "An empty file named rospack_nosubdirs in it",
    "stops the search there.",
    "With --zombie-only, just those folders are listed.",
    "-".repeat(61),
  ];
  const rows = folders.map((each) => `${each.seconds.toFixed(6)} ${each.isZombie ? "*" : " "} ${each.path}`);
  return lines([...heading, ...rows], { seconds, folders });
}
