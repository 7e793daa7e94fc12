import { CPP_SOURCE, registeredTypes, withRegisteredTypes } from "../workspace/programs/plugin-types.js";
import { fix, type Pass } from "./fix-rule.js";
import { rewrite, type Source } from "./text/source.js";

/** Runs before the old macros are replaced, since only they tell which class has which name. */
export const pluginDescriptions: Pass = {
  name: "plugin-type",
  run(project) {
    const read = (pattern: RegExp): Source[] =>
      project.files().flatMap((file) => (pattern.test(file) && project.read(file)) || []);
    const descriptions = read(/\.xml$/).filter(({ text }) => text.includes("<library"));
    if (descriptions.length === 0) return [];
    const types = registeredTypes(read(CPP_SOURCE).map(({ text }) => text));
    return descriptions.flatMap((source) => {
      const edits = rewrite(source, withRegisteredTypes(source.text, types));
      return edits.length === 0 ? [] : fix("pluginlib now finds a class by its type, as its macro spells it", edits);
    });
  },
};
