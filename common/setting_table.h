// The settings by name, for parsing, checking and documenting them.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "raptor/common/settings.h"

namespace raptor {

struct SettingField {
  std::string key;
  std::variant<double*, int*, bool*, std::string*> value;
  double low = 0;
  double high = 0;
  std::string
      unit;  ///< for text, the choices, as "a|b|c", or "file", "names" or "polygon", or empty for a ROS name
  std::string meaning;

  /// Throws InputError unless `text` is allowed.
  void parse(const std::string& text) const;
  /// Exact: parsing it gives the same value.
  std::string text() const;
  std::string allowed() const;
};

/// One field a setting, pointing into `settings`.
std::vector<SettingField> settingTable(Settings& settings);

/// Throws InputError for a key that is not in the table, or a value that is not allowed.
void setField(const std::vector<SettingField>& table, const std::string& key, const std::string& value);

/// The fields and their present values, as a Markdown table.
std::string markdownTable(const std::vector<SettingField>& fields);

}  // namespace raptor
