// The few lines that give a file what yaml-cpp 0.3 had, where today's interface has nothing of the same meaning.
import type { Project } from "../fix-rule.js";
import { matchesIn } from "../text/cpp-code.js";
import { addInclude, includesOf } from "../text/include-lines.js";
import { insert, lineAround, type Edit, type Source } from "../text/source.js";
import { cppSources } from "./error-wording.js";

const READ = `template <typename T>
void operator>>(const Node& node, T& value) { value = node.as<T>(); }`;

/** `as` throws other exceptions than `>>` did, which would slip past the package's handlers. */
const READ_WITH_OLD_EXCEPTIONS = `template <typename T>
void operator>>(const Node& node, T& value) {
  if (!node) throw TypedKeyNotFound<std::string>(Mark::null_mark(), "");
  try { value = node.as<T>(); } catch (const BadConversion&) { throw InvalidScalar(node.Mark()); }
}`;

const ADDITIONS = {
  READ,
  READ_VECTOR: `template <typename T>
void operator>>(const Node& node, std::vector<T>& values) {
  if (!node) throw TypedKeyNotFound<std::string>(Mark::null_mark(), "");
  values.clear();
  for (std::size_t i = 0; i < node.size(); ++i) { T value = T(); node[i] >> value; values.push_back(value); }
}`,
  READ_MAP: `template <typename K, typename V>
void operator>>(const Node& node, std::map<K, V>& values) {
  if (!node) throw TypedKeyNotFound<std::string>(Mark::null_mark(), "");
  values.clear();
  for (const_iterator it = node.begin(); it != node.end(); ++it) { K key; it->first >> key; it->second >> values[key]; }
}`,
  // A plain node[key] throws on a scalar, turns a sequence into a map, and cannot be assigned as a pointer can.
  FIND_VALUE: `template <typename Key>
std::shared_ptr<const Node> FindValue(const Node& node, const Key& key) {
  return !node.IsScalar() && node[key] ? std::make_shared<const Node>(node[key]) : nullptr;
}`,
  TRY_READ: `template <typename T>
bool Read(const Node& node, T& value) { return convert<T>::decode(node, value); }`,
  DOCUMENTS: `class DocumentParser {
 public:
  DocumentParser() {}
  explicit DocumentParser(std::istream& in) { Load(in); }
  void Load(std::istream& in) { in_ = &in; documents_.clear(); next_ = 0; }
  explicit operator bool() const { return in_ ? in_->peek() != EOF : next_ < documents_.size(); }
  bool GetNextDocument(Node& document) {
    if (in_) documents_ = LoadAll(*in_);
    in_ = nullptr;
    document.reset(next_ < documents_.size() ? documents_[next_] : Node());
    return next_++ < documents_.size();
  }
 private:
  std::istream* in_ = nullptr;
  std::vector<Node> documents_;
  std::size_t next_ = 0;
};`,
} as const;

export type Addition = keyof typeof ADDITIONS;

const catchesOldExceptions = (project: Project): boolean =>
  cppSources(project).some((source) => matchesIn(source, /\bcatch\s*\([^()]*(?:InvalidScalar|KeyNotFound)/).length > 0);

/** Below the includes that open the file, or below a later one of yaml-cpp. */
function placeIn(source: Source): number {
  const opening = addInclude(source, "\n")[0]?.start ?? 0;
  const own = includesOf(source).find(({ header }) => /(?:^|\/)yaml\.h$/.test(header));
  return Math.max(opening, own ? lineAround({ source, offset: own.end }).end + 1 : 0);
}

/** Each has a guard, since a header and the files that include it may all get it. */
export function supply(name: Addition, source: Source, project: Project): Edit[] {
  const guard = `YAML_0_3_${name}`;
  if (source.text.includes(`#define ${guard}\n`)) return [];
  const code = name === "READ" && catchesOldExceptions(project) ? READ_WITH_OLD_EXCEPTIONS : ADDITIONS[name];
  const hasYaml = includesOf(source).some(({ header }) => /(?:^|\/)yaml\.h$/.test(header));
  const include = hasYaml ? "" : "#include <yaml-cpp/yaml.h>\n";
  const text = `\n#ifndef ${guard}\n#define ${guard}\n${include}namespace YAML {\n${code}\n}\n#endif\n`;
  return [insert(source, placeIn(source), text)];
}
