// A mission from YAML.
#include <algorithm>
#include <map>

#include "raptor/common/input_error.h"
#include "raptor/common/mission_rules.h"
#include "raptor/common/text.h"
#include "raptor/common/yaml_documents.h"

namespace raptor {
namespace {

using Keys = std::vector<std::string>;

int lineOf(const YAML::Node& node) { return std::max(node.Mark().line, 0) + 1; }

/// One YAML map, or a bare word as a map with that key. Each fault is thrown with its line.
class Fields {
 public:
  Fields(const YAML::Node& node, const std::string& file, int line) : file_(file), line_(line) {
    if (node.IsScalar()) entries_.emplace(node.Scalar(), std::pair(line, YAML::Node()));
    if (!node.IsMap()) return;
    for (const auto& entry : node) {
      const std::string& key = entry.first.Scalar();
      if (!entries_.emplace(key, std::pair(lineOf(entry.first), entry.second)).second)
        failAt(lineOf(entry.first), quote(key) + " is given twice; each step and each zone starts with '- '");
    }
  }

  int line() const { return line_; }
  bool has(const std::string& key) const { return entries_.count(key) > 0; }
  const YAML::Node& at(const std::string& key) const { return entries_.at(key).second; }

  [[noreturn]] void fail(const KeyFault& fault) const {
    failAt(has(fault.key) ? entries_.at(fault.key).first : line_, fault.text);
  }

  void allowOnly(const Keys& keys, const std::string& owner) const {
    std::string allowed;
    for (const std::string& key : keys) allowed += (allowed.empty() ? "; allowed: " : ", ") + key;
    for (const auto& entry : entries_) {
      if (std::find(keys.begin(), keys.end(), entry.first) == keys.end())
        fail({entry.first, quote(entry.first).append(" is not part of ").append(owner).append(allowed)});
    }
  }

  std::optional<double> number(const std::string& key) const {
    if (!has(key)) return std::nullopt;
    const std::optional<double> value = parseNumber(at(key).Scalar());
    if (!value) fail({key, key + " is " + quote(at(key).Scalar()) + ", which is not a number"});
    return value;
  }

  bool flag(const std::string& key) const {
    bool value = false;
    if (has(key) && !YAML::convert<bool>::decode(at(key), value))
      fail({key, key + " is " + quote(at(key).Scalar()) + "; allowed: true, false"});
    return value;
  }

  /// `node` is the value of `key`, or a part of it.
  template <int Dim>
  Vec<Dim> point(const std::string& key, const YAML::Node& node) const {
    const KeyFault fault{
        key, key + (Dim == 3 ? " needs three numbers, as [x, y, z]" : " needs pairs, as [[x, y], ...]")};
    if (!node.IsSequence() || node.size() != Dim) fail(fault);
    Vec<Dim> point;
    for (int axis = 0; axis < Dim; ++axis) {
      const std::optional<double> value = parseNumber(node[axis].Scalar());
      if (!value) fail({key, fault.text + "; " + quote(node[axis].Scalar()) + " is not a number"});
      point[axis] = *value;
    }
    return point;
  }

  std::vector<YAML::Node> list(const std::string& key, size_t most) const {
    if (!has(key) || at(key).IsNull()) return {};
    if (!at(key).IsSequence()) fail({key, key + " needs a list, whose items start with '- '"});
    if (at(key).size() > most)
      fail({key, key + " has more than the limit of " + std::to_string(most) + " items"});
    return {at(key).begin(), at(key).end()};
  }

  Fields part(const YAML::Node& node) const { return {node, file_, lineOf(node)}; }

 private:
  [[noreturn]] void failAt(int line, const std::string& text) const {
    throw InputError(file_ + ":" + std::to_string(line) + ": " + text);
  }

  const std::string& file_;
  int line_;
  std::map<std::string, std::pair<int, YAML::Node>> entries_;  ///< each with its line
};

Fields onlyDocument(const std::string& yaml, const std::string& name) {
  std::optional<Fields> found;
  for (const YAML::Node& document : parseDocuments(yaml, name)) {
    if (document.IsNull()) continue;
    const Fields fields(document, name, lineOf(document));
    if (found) fields.fail({"", "a second YAML document begins here; give one"});
    if (!document.IsMap()) fields.fail({"", "expected 'steps:' or 'zones:', and a list under it"});
    found.emplace(fields);
  }
  if (!found) throw InputError(name + ": there is nothing in it");
  return *found;
}

void readGo(const Fields& fields, MissionStep& step) {
  fields.allowOnly({"go", "heading", "look_at", "max_vel", "within", "tolerance", "wait", "if_blocked"},
                   "go");
  step.place = fields.point<3>("go", fields.at("go"));
  step.leg.heading = fields.number("heading");
  if (fields.has("look_at")) step.leg.look_at = fields.point<3>("look_at", fields.at("look_at"));
  step.leg.within = fields.number("within").value_or(kInfinity);
  step.leg.tolerance = fields.number("tolerance");
  step.wait = fields.number("wait").value_or(0);
  const std::string choice = fields.has("if_blocked") ? fields.at("if_blocked").Scalar() : "abort";
  if (choice != "skip" && choice != "abort")
    fields.fail({"if_blocked", "if_blocked is " + quote(choice) + "; allowed: skip, abort"});
  step.leg.skip_if_blocked = choice == "skip";
}

MissionStep readStep(const Fields& fields, const MissionStep* before) {
  MissionStep step;
  step.line = fields.line();
  if (fields.has("go")) {
    readGo(fields, step);
  } else if (fields.has("take_off")) {
    fields.allowOnly({"take_off"}, "take_off");
    if (fields.at("take_off").IsNull()) fields.fail({"", "take_off needs a height, as take_off: 1.2"});
    step.kind = MissionStep::kTakeOff;
    step.height = *fields.number("take_off");
  } else if (fields.has("home") || fields.has("land")) {
    const std::string word = fields.has("home") ? "home" : "land";
    step.kind = word == "home" ? MissionStep::kHome : MissionStep::kLand;
    fields.allowOnly(word == "home" ? Keys{word, "max_vel"} : Keys{word}, word);
    if (!fields.at(word).IsNull() && fields.at(word).Scalar() != "true")
      fields.fail({word, word + " takes no value"});
  } else {
    fields.allowOnly({"take_off", "go", "home", "land"}, "a step");
    fields.fail({"", "a step is take_off: HEIGHT, go: [x, y, z], home or land"});
  }
  step.leg.max_vel = fields.number("max_vel").value_or(kInfinity);
  if (const auto fault = faultOf(step, before)) fields.fail(*fault);
  return step;
}

Zone readZone(const Fields& fields) {
  fields.allowOnly({"polygon", "min_height", "max_height", "keep_out", "keep_in", "clear", "max_vel"},
                   "a zone");
  Zone zone;
  int rules = 0;
  for (const auto& [is_given, kind] : {std::pair(fields.flag("keep_out"), Zone::kKeepOut),
                                       {fields.flag("keep_in"), Zone::kKeepIn},
                                       {fields.flag("clear"), Zone::kClear},
                                       {fields.has("max_vel"), Zone::kSlow}}) {
    if (is_given) zone.kind = kind;
    rules += static_cast<int>(is_given);
  }
  if (rules != 1)
    fields.fail({"", "a zone needs just one of keep_out: true, keep_in: true, clear: true and max_vel"});
  for (const YAML::Node& corner : fields.list("polygon", 200))
    zone.polygon.push_back(fields.point<2>("polygon", corner));
  zone.min_height = fields.number("min_height").value_or(-kInfinity);
  zone.max_height = fields.number("max_height").value_or(kInfinity);
  zone.max_vel = fields.number("max_vel").value_or(kInfinity);
  if (const auto fault = faultOf(zone)) fields.fail(*fault);
  return zone;
}

std::vector<Zone> readZones(const Fields& file) {
  std::vector<Zone> zones;
  for (const YAML::Node& node : file.list("zones", 200)) zones.push_back(readZone(file.part(node)));
  return zones;
}

}  // namespace

MissionPlan MissionPlan::load(const std::string& path) { return parse(readText(path), path); }

MissionPlan MissionPlan::parse(const std::string& yaml, const std::string& name) {
  const Fields file = onlyDocument(yaml, name);
  file.allowOnly({"steps", "frame", "zones"}, "a mission");
  MissionPlan plan{{}, readZones(file), file.has("frame") ? file.at("frame").Scalar() : "", name};
  if (file.has("frame") && plan.frame.empty()) file.fail({"frame", "frame needs a name"});
  for (const YAML::Node& node : file.list("steps", 10000))
    plan.steps.push_back(readStep(file.part(node), plan.steps.empty() ? nullptr : &plan.steps.back()));
  if (plan.steps.empty()) file.fail({"steps", "a mission needs steps"});
  return plan;
}

std::vector<Zone> parseZones(const std::string& yaml, const std::string& name) {
  const Fields file = onlyDocument(yaml, name);
  file.allowOnly({"zones"}, "a list of zones");
  return readZones(file);
}

}  // namespace raptor
