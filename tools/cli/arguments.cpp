#include "raptor/tools/cli/arguments.h"

#include <boost/program_options.hpp>
#include <cstring>
#include <sstream>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"

namespace raptor {

namespace po = boost::program_options;

std::string shellLine(const Words& words) {
  std::string line;
  for (const std::string& word : words) {
    const auto harmless = [](unsigned char c) {
      return std::isalnum(c) != 0 || std::strchr("_-.,/=:+", c) != nullptr;
    };
    const char* const mark = !word.empty() && std::all_of(word.begin(), word.end(), harmless) ? "" : "'";
    line.append(line.empty() ? "" : " ").append(mark);
    for (const char letter : word) line += letter == '\'' ? "'\\''" : std::string(1, letter);
    line += mark;
  }
  return line;
}

Arguments::Arguments(const Words& words, const std::string& usage, const std::vector<Flag>& flags,
                     const std::string& operand) {
  po::options_description options("Flags", 110);
  for (const Flag& flag : flags) {
    if (flag.value.empty()) {
      options.add_options()(flag.name.c_str(), flag.help.c_str());
    } else {
      auto* const value = po::value<std::string>()->value_name(flag.value);
      if (flag.value.find(' ') != std::string::npos) value->multitoken();
      options.add_options()(flag.name.c_str(), value, flag.help.c_str());
    }
  }
  options.add_options()("help,h", "show this text");
  try {
    const auto style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    for (const po::option& given :
         po::command_line_parser(words).options(options).style(style).run().options) {
      const std::string value = given.value.empty() ? "" : given.value.front();
      const bool is_operand = given.string_key.empty();
      if (is_operand && (operand.empty() || (has(operand) && operand.back() != '.')))
        throw InputError("unexpected word " + quote(value));
      Words& values = values_[is_operand ? operand : given.string_key];
      values.push_back(value);
      if (given.value.size() > 1) values.insert(values.end(), given.value.begin() + 1, given.value.end());
    }
  } catch (const po::error& error) {
    throw InputError(std::string(error.what()) + "; --help lists the flags");
  }
  if (has("help")) {
    std::ostringstream text;
    text << "Usage: " << usage << "\n\n" << options;
    throw HelpRequest{text.str()};
  }
  for (const Flag& flag : flags) {
    if (all(flag.name).size() > 1 && flag.value.find("...") == std::string::npos) {
      throw InputError("--" + flag.name + " is given more than once");
    }
  }
  if (!operand.empty() && !has(operand))
    throw InputError(operand.substr(0, operand.find('.')) + " is missing; --help shows the usage");
}

std::string Arguments::text(const std::string& name, const std::string& fallback) const {
  return has(name) ? values_.at(name).front() : fallback;
}

std::string Arguments::required(const std::string& name) const {
  if (!has(name)) throw InputError("--" + name + " is required");
  return text(name);
}

double Arguments::number(const std::string& name, double fallback) const {
  return has(name) ? lists(name, 1, "a number")[0][0] : fallback;
}

int Arguments::whole(const std::string& name, int fallback, int low, int high) const {
  const double value = number(name, fallback);
  if (value != std::floor(value) || value < low || value > high) {
    throw InputError("--" + name + " is " + quote(text(name)) + "; allowed: a whole number from " +
                     std::to_string(low) + " to " + std::to_string(high));
  }
  return static_cast<int>(value);
}

std::vector<std::vector<double>> Arguments::lists(const std::string& name, size_t count,
                                                  const std::string& form, size_t optional) const {
  std::vector<std::vector<double>> result;
  const auto fault = [&](const std::string& given) {
    return InputError("--" + name + " is " + quote(given) + "; expected " + form);
  };
  for (const std::string& given : all(name)) {
    std::vector<double>& numbers = result.emplace_back();
    std::istringstream parts(given + ",");
    for (std::string part; std::getline(parts, part, ',');) {
      const std::optional<double> value = parseNumber(part);
      if (!value || !std::isfinite(*value)) throw fault(given);
      numbers.push_back(*value);
    }
    if (numbers.size() < count || numbers.size() > count + optional) throw fault(given);
  }
  return result;
}

std::vector<Vec3> Arguments::points(const std::string& name) const {
  std::vector<Vec3> result;
  for (const auto& numbers : lists(name, 3, "x,y,z")) {
    if (result.emplace_back(numbers.data()).norm() > kFarthestPlace)
      throw InputError("--" + name + " is beyond 10000 km");
  }
  return result;
}

std::vector<std::pair<std::string, std::string>> Arguments::assignments(const std::string& name) const {
  std::vector<std::pair<std::string, std::string>> result;
  for (const std::string& given : all(name)) {
    const size_t equals = given.find('=');
    if (equals == std::string::npos)
      throw InputError("--" + name + " is " + quote(given) + "; expected key=value");
    result.emplace_back(given.substr(0, equals), given.substr(equals + 1));
  }
  return result;
}

}  // namespace raptor
