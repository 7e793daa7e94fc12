import { DiagnosticError } from "../../system/diagnostic.js";
import { generatedFolders } from "../../workspace/flags/exports.js";
import { languagePlugins } from "../../workspace/language-plugins.js";
import type { Package } from "../../workspace/package.js";
import { allDependencies, problemsBelow, requireEntry } from "../../workspace/rospack/dependency-queries.js";
import { type FlagQuery, queryFlags } from "../../workspace/rospack/flag-queries.js";
import {
  collectExports,
  collectPlugins,
  rosdepNames,
  versionControl,
} from "../../workspace/rospack/manifest-queries.js";
import type { View } from "../../workspace/rospack/view.js";
import { commonQueries, fromDependencies } from "./common-queries.js";
import { lines, names, type Query, words } from "./query.js";

export const packageQueries: readonly Query[] = [
  ...commonQueries,
  {
    names: ["depends-msgsrv", "deps-msgsrv"],
    summary: "the markers of its dependencies' generated messages and services",
    textOnFailure: "\n",
    ...fromDependencies((pkg, { view }) =>
      words(
        allDependencies(view, pkg)
          .flatMap(generatedFolders)
          .map((folder) => `${folder}/generated`),
      ),
    ),
  },
  flagQuery("cflags-only-I", "the include folders that it and its dependencies export"),
  flagQuery("cflags-only-other", "their other compile flags"),
  flagQuery("libs-only-L", "their library folders"),
  flagQuery("libs-only-l", "their libraries"),
  flagQuery("libs-only-other", "their other link flags"),
  {
    names: ["export"],
    summary: 'the values of <LANG ATTRIB="…"/> in its and its dependencies\' exports',
    required: ["lang", "attrib"],
    optional: ["depsOnly"],
    textOnFailure: "\n",
    ...fromDependencies(async (pkg, { view, options: { lang = "", attrib = "", depsOnly = false } }) =>
      words(await collectExports(view, pkg, { tag: lang, attribute: attrib, depsOnly })),
    ),
  },
  {
    names: ["plugins"],
    summary: "what its direct dependants export under its name",
    takesName: true,
    required: ["attrib"],
    optional: ["top"],
    ignored: ["depsOnly", "lang"],
    async answer({ view, name, options: { attrib = "", top } }) {
      const plugins = await collectPlugins(view, requireEntry(view, name), attrib, top ? sound(view, top) : undefined);
      return lines(
        plugins.map((plugin) => `${plugin.name} ${plugin.value}`),
        plugins,
      );
    },
  },
  {
    names: ["langs"],
    summary: "the client libraries: packages that depend directly on roslang",
    takesName: false,
    textOnFailure: "\n",
    answer({ view }) {
      requireEntry(view, "roslang");
      return words(names(languagePlugins({ packages: view.entries, env: view.context.env })));
    },
  },
  rosdepQuery(["rosdep", "rosdeps"], "the system dependencies of it and its dependencies", false),
  rosdepQuery(["rosdep0", "rosdeps0"], "its own system dependencies", true),
  vcsQuery("vcs", "the <versioncontrol> entries of it and its dependencies", false),
  vcsQuery("vcs0", "its own <versioncontrol> entries", true),
];

/** A package with nothing wrong below it. */
function sound(view: View, name: string): Package {
  const pkg = requireEntry(view, name);
  const problems = problemsBelow(view, pkg);
  if (problems.length > 0) throw new DiagnosticError(problems);
  return pkg;
}

function flagQuery(query: FlagQuery, summary: string): Query {
  return {
    names: [query],
    summary,
    takesName: true,
    optional: ["depsOnly"],
    ignored: ["lang", "attrib"],
    answer: async ({ view, name, options }) =>
      words(await queryFlags(view, sound(view, name), query, options.depsOnly ?? false)),
  };
}

function rosdepQuery(names: readonly string[], summary: string, ownOnly: boolean): Query {
  const answer = fromDependencies((pkg, { view }) => {
    const found = rosdepNames(view, pkg, ownOnly);
    return lines(
      found.map((name) => `name: ${name}`),
      found,
    );
  });
  return { names, summary, ...answer };
}

function vcsQuery(name: string, summary: string, ownOnly: boolean): Query {
  const answer = fromDependencies((pkg, { view }) => {
    const found = versionControl(view, pkg, ownOnly);
    const field = (label: string, value?: string): string => (value === undefined ? "" : label + value);
    return lines(
      found.map(({ type, url }) => field("type: ", type) + field("\turl: ", url)),
      found,
    );
  });
  return { names: [name], summary, ...answer };
}
