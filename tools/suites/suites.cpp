#include "raptor/tools/suites/suites.h"

#include <filesystem>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/tools/suites/pairs_file.h"
#include "raptor/tools/suites/soak.h"

namespace raptor {
namespace {

constexpr std::array kDensities{0.2, 0.25, 0.3, 0.35, 0.4};

/// The flags that narrow or widen any suite.
class Choices {
 public:
  explicit Choices(const Arguments& arguments) : arguments_(arguments) {}

  int trials(int usual) const { return arguments_.whole("trials", usual, 1, 1000000); }

  Words seeds(int usual) const {
    Words seeds;
    const int first = arguments_.whole("seed", 1, 0, 1000000000);
    for (int i = 0; i < trials(usual); ++i) seeds.push_back(std::to_string(first + i));
    return seeds;
  }

  Words planners(const Words& usual) const {
    return arguments_.has("planner") ? parseRow("--planner", arguments_.text("planner")).words : usual;
  }
  std::vector<double> densities() const {
    if (!arguments_.has("density")) return {kDensities.begin(), kDensities.end()};
    const TextRow row = parseRow("--density", arguments_.text("density"));
    std::vector<double> densities(row.words.size());
    for (size_t i = 0; i < densities.size(); ++i) densities[i] = row.number(i);
    if (densities.empty()) throw InputError("--density names no density");
    return densities;
  }
  /// Each is a set of names, parted by blanks.
  Words conditions(const Words& usual) const {
    return arguments_.has("conditions") ? Words{shellLine(arguments_.all("conditions"))} : usual;
  }

 private:
  const Arguments& arguments_;
};

void addTrials(Suite& suite, const Json& group, const Words& flags, const Words& seeds) {
  for (const std::string& seed : seeds) {
    suite.trials.push_back({group, flags});
    Words& all = suite.trials.back().flags;
    all.insert(all.end(), {"--planner", group["planner"].get<std::string>(), "--seed", seed});
  }
}

/// These goals put the hidden boxes on the shortest way: close behind the wall, and round the corner.
Words sceneFlags(const std::string& scene) {
  if (scene == "blind_corner") return {"--world", scene, "--goal=-5,0.8,1", "--goal=2,-8,1"};
  return {"--world", scene, "--goal=4.8,0,1"};
}

Suite scenesSuite(const Choices& choices) {
  Suite suite{
      "scenes", "The paper's Table I: two scenes with hidden obstacles, in jittered trials.", {}, false};
  for (const bool promise : {false, true}) {
    for (const std::string scene : {"hidden_row", "blind_corner"}) {
      for (const std::string& planner : choices.planners({"A", "B", "C", "D"})) {
        Words flags = sceneFlags(scene);
        if (!promise) flags.insert(flags.end(), {"--set", "planner.verified_stop=false"});
        addTrials(suite, {{"mode", promise ? "promise" : "paper"}, {"scene", scene}, {"planner", planner}},
                  flags, choices.seeds(20));
      }
    }
  }
  return suite;
}

Suite reactionSuite(const Choices& choices) {
  Suite suite{"reaction",
              "The scenes of Table I as the paper flew them, against speed and reaction time.",
              {},
              false};
  for (const std::string scene : {"hidden_row", "blind_corner"}) {
    for (const auto& [speed, acceleration] : {std::pair(3.0, 2.5), std::pair(5.0, 5.0)}) {
      for (const double lead : {0.03, 0.25, 0.5}) {
        Words flags = sceneFlags(scene);
        flags.insert(flags.end(), {"--max-vel", toText(speed), "--max-acc", toText(acceleration), "--set",
                                   "planner.lead=" + toText(lead), "--set", "planner.verified_stop=false"});
        for (const std::string& planner : choices.planners({"A", "B", "C", "D"})) {
          addTrials(
              suite,
              {{"mode", "paper"}, {"world", scene}, {"max_vel", speed}, {"lead", lead}, {"planner", planner}},
              flags, choices.seeds(10));
        }
      }
    }
  }
  return suite;
}

Suite forestSuite(const Choices& choices) {
  Suite suite{"forest", "The paper's Table II: 40 m through random forests.", {}, false};
  for (const double density : choices.densities()) {
    for (const std::string& planner : choices.planners({"D", "A", "sle", "gto"})) {
      addTrials(suite, {{"density", density}, {"planner", planner}},
                {"--world", "forest", "--density", toText(density)}, choices.seeds(20));
    }
  }
  return suite;
}

/// A row for each set of conditions and each planner. `usual` and `trials` hold unless the user chooses.
void addRows(Suite& suite, const Choices& choices, Json group, const Words& flags, const Words& usual,
             int trials) {
  for (const std::string& conditions : choices.conditions(usual)) {
    Words all = flags;
    addConditions(all, conditions);
    group["conditions"] = conditions;
    for (const std::string& planner : choices.planners({"D"})) {
      group["planner"] = planner;
      addTrials(suite, group, all, choices.seeds(trials));
    }
  }
}

Suite fieldSuite(const Choices& choices) {
  Suite suite{"field",
              "Forests, woods and flats, with the faults of real cameras, estimators and airframes.",
              {},
              false};
  const std::vector<std::pair<std::string, Words>> worlds{
      {"forest 0.2", {"--world", "forest"}},
      {"forest 0.3", {"--world", "forest", "--density", "0.3"}},
      {"wood", {"--world", "wood"}},
      {"flat", {"--world", "flat"}}};
  for (const auto& [world, flags] : worlds)
    addRows(suite, choices, {{"world", world}}, flags, {"clean", "stereo vio tuned", "bare vio tuned"}, 20);
  return suite;
}

Suite crowdSuite(const Choices& choices) {
  Suite suite{"crowd", "40 m through 24 people who walk, turn, stop and start, and heed nothing.", {}, false};
  const Words camera{"--world", "crowd"};
  Words lidar = camera;  // a Mid-360
  lidar.insert(lidar.end(),
               {"--set", "sim.sensor=lidar", "--set", "lidar.fov_up=0.9", "--set", "lidar.fov_down=0.12"});
  addRows(suite, choices, {{"sensor", "camera"}}, camera, {"clean", "stereo vio px4"}, 100);
  addRows(suite, choices, {{"sensor", "lidar"}}, lidar, {"clean"}, 100);
  return suite;
}

Suite speedSuite(const Choices& choices) {
  Suite suite{"speed",
              "A forest of density 0.2 against the speed limit; the acceleration limit rises with it.",
              {},
              false};
  for (int speed = 1; speed <= 10; ++speed) {
    const double acceleration = speed <= 3 ? 2.5 : speed;
    for (const std::string& planner : choices.planners({"D"})) {
      addTrials(suite, {{"max_vel", speed}, {"max_acc", acceleration}, {"planner", planner}},
                {"--world", "forest", "--max-vel", toText(speed), "--max-acc", toText(acceleration)},
                choices.seeds(10));
    }
  }
  return suite;
}

Suite pairsSuite(const Choices& choices, const std::string& folder) {
  Suite suite{"pairs", "Given starts and goals in given point clouds.", {}, false};
  std::vector<TextRow> rows = readPairs(folder + "/start_and_end.csv");
  rows.resize(std::min<size_t>(rows.size(), choices.trials(1000000)));
  for (const TextRow& row : rows) {
    const std::string map = "forest" + toText(row.number(0));
    const auto point = [&](size_t first) {
      row.point(first);
      return row.words[first] + "," + row.words[first + 1] + "," + row.words[first + 2];
    };
    const std::string file = std::filesystem::path(folder) / (map + ".pcd");
    requireFile(file, std::numeric_limits<size_t>::max());
    for (const std::string& planner : choices.planners({"D"})) {
      addTrials(suite, {{"map", map}, {"planner", planner}},
                {"--world", file, "--start=" + point(1), "--goal=" + point(4)}, {"1"});
    }
  }
  return suite;
}

Suite quickSuite(const Choices& choices) {
  Suite suite{"quick", "One flight of each kind, all of which must arrive.", {}, true};
  for (const std::string& planner : choices.planners({"D"})) {
    for (const std::string world : {"hidden_row", "blind_corner", "clutter", "forest"}) {
      addTrials(suite, {{"world", world}, {"planner", planner}}, {"--world", world}, choices.seeds(1));
    }
  }
  return suite;
}

Suite soakSuite(const Choices& choices) {
  Suite suite{"soak", "Random worlds, limits, noise and faults, against the promise.", {}, false};
  for (const std::string& planner : choices.planners({"D"})) {
    for (const std::string& seed : choices.seeds(1000)) suite.trials.push_back(soakTrial(seed, planner));
  }
  return suite;
}

Suite suiteNamed(const std::string& name, const Arguments& arguments) {
  const Choices choices(arguments);
  if (name == "pairs") return pairsSuite(choices, arguments.required("data"));
  if (arguments.has("data")) throw InputError("--data goes with the suite 'pairs' only");
  if (arguments.has("density") && name != "forest")
    throw InputError("--density goes with the suite 'forest' only");
  if (name == "crowd") return crowdSuite(choices);
  if (name == "scenes") return scenesSuite(choices);
  if (name == "reaction") return reactionSuite(choices);
  if (name == "forest") return forestSuite(choices);
  if (name == "field") return fieldSuite(choices);
  if (name == "speed") return speedSuite(choices);
  if (name == "quick") return quickSuite(choices);
  if (name == "soak") return soakSuite(choices);
  throw InputError(quote(name) +
                   " is none of scenes, reaction, forest, field, crowd, speed, pairs, quick and soak");
}

}  // namespace

void addConditions(Words& flags, const std::string& names) {
  flags.emplace_back("--conditions");
  for (const std::string& name : parseRow("--conditions", names).words) flags.push_back(name);
}

Suite makeSuite(const Arguments& arguments) {
  Suite suite = suiteNamed(arguments.text("SUITE"), arguments);
  if (suite.trials.empty()) throw InputError("--planner names no planner");
  for (Trial& trial : suite.trials) {
    const bool has_its_own = std::count(trial.flags.begin(), trial.flags.end(), "--conditions") > 0;
    if (arguments.has("conditions") && !has_its_own)
      addConditions(trial.flags, shellLine(arguments.all("conditions")));
    if (arguments.has("known-world")) trial.flags.emplace_back("--known-world");
    for (const std::string flag : {"max-vel", "max-acc", "config", "set"}) {
      for (const std::string& value : arguments.all(flag))
        trial.flags.insert(trial.flags.end(), {"--" + flag, value});
    }
  }
  return suite;
}

std::string paperFigures(const Json& group) {
  const std::string planner = group.value("planner", "");
  if (group.value("mode", "") == "paper") {
    const bool first = group["scene"] == "hidden_row";
    return planner == "D" ? "3/3" : planner == "C" && first ? "2/3" : planner.size() == 1 ? "0/3" : "";
  }
  constexpr std::array kProposed{"10/10, 16.6 s, 41.8 m", "10/10, 19.3 s, 42.1 m", "10/10, 19.5 s, 43.0 m",
                                 "10/10, 22.1 s, 45.4 m", "10/10, 23.6 s, 46.8 m"};
  constexpr std::array kExploring{"10/10, 20.0 s, 43.5 m", "10/10, 20.6 s, 44.7 m", "9/10, 22.3 s, 44.9 m",
                                  "9/10, 23.6 s, 46.1 m", "8/10, 27.9 s, 47.8 m"};
  const auto row =
      std::find(kDensities.begin(), kDensities.end(), group.value("density", 0.0)) - kDensities.begin();
  if (static_cast<size_t>(row) == kDensities.size()) return "";
  return planner == "D" ? kProposed.at(row) : planner == "sle" ? kExploring.at(row) : "";
}

}  // namespace raptor
