// Text as people save it, and numbers as people read them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// Throws InputError unless `path` is a readable file that is neither empty nor larger than `max_bytes`.
void requireFile(const std::string& path, size_t max_bytes);

/// A text file as UTF-8 with LF line ends, whatever its byte-order mark and line ends were.
std::string readText(const std::string& path);

/// The same for the bytes of one, of any size. `path` is for errors.
std::string decodeText(std::string text, const std::string& path);

/// Throws InputError unless `path` has the `extension`, in a folder that exists. Call it before long work.
void checkOutputPath(const std::string& path, const std::string& extension);

/// `path` if nothing is there; otherwise the first free one of "name.1.ext", "name.2.ext" and so on.
std::string unusedPath(const std::string& path);

/// Replaces `path`, or the file that it links to, only once all of `content` is on the disk. Throws
/// InputError.
void writeFile(const std::string& path, const std::string& content);

/// One line of a table whose words are parted by blanks or commas.
struct TextRow {
  std::string place;  ///< "file:line", to start a message with
  std::vector<std::string> words;

  /// Throws unless there are `count` words; `form` shows the reader what the line should look like.
  void expect(size_t count, const std::string& form) const;
  /// Throws unless the word is a finite number.
  double number(size_t index) const;
  Vec3 point(size_t first) const { return {number(first), number(first + 1), number(first + 2)}; }
};

/// `line` up to any `#`, split into words.
TextRow parseRow(std::string place, std::string line);

/// The rows of a table, without blank lines and `#` comments. Throws InputError at one too many.
std::vector<TextRow> readRows(const std::string& path, size_t most = 1000000);

/// The whole of `word` as a number, in any locale. "inf" and YAML's ".inf" count; NaN does not.
std::optional<double> parseNumber(const std::string& word);

/// Text from outside, made short and safe for a one-line message, in quotes.
std::string quote(const std::string& text);

/// The text with the greatest count. There must be one.
std::string commonest(const std::map<std::string, int>& counts);

/// With as many digits as parseNumber() needs to give the same number.
std::string exactText(double number);

/// With that many digits after the point.
std::string decimals(double number, int places);

std::string toText(double number);
std::string toText(const Vec3& point);

}  // namespace raptor
