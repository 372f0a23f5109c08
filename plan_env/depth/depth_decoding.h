// From the encodings in which depth travels to the millimetres of a DepthFrame. All throw InputError.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace raptor {

struct DepthImage {
  int width = 0;
  int height = 0;
  std::vector<uint16_t> millimetres;
};

/// The fields of a sensor_msgs/Image.
struct RawImage {
  uint32_t width = 0;
  uint32_t height = 0;
  uint32_t step = 0;  ///< bytes from one row to the next
  std::string encoding;
  bool big_endian = false;
  std::string_view data;
};

bool isDepthEncoding(const std::string& encoding);

/// 16UC1 and mono16 are millimetres. 32FC1 is metres, with the special values of REP 117.
DepthImage decodeRaw(const RawImage& raw);

/// The `format` and `data` of a compressedDepth message, in PNG or RVL.
DepthImage decodeCompressedDepth(const std::string& format, std::string_view data);

/// A PNG with one 16-bit channel.
DepthImage decodePng(std::string_view data, double units_per_metre = 1000);

}  // namespace raptor
