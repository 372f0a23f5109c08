#include <filesystem>
#include <fstream>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/plan_env/depth/depth_decoding.h"
#include "raptor/tools/cli/folder_source.h"

namespace raptor {
namespace {

DepthImage readDepthFile(const std::string& path, double units_per_metre) {
  requireFile(path, size_t{256} << 20);
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  try {
    return decodePng(bytes.str(), units_per_metre);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

Pose poseInRow(const TextRow& row) {
  row.expect(9, "file time tx ty tz qx qy qz qw");
  const Eigen::Quaterniond turn(row.number(8), row.number(5), row.number(6), row.number(7));
  if (std::abs(turn.norm() - 1) > 0.1) throw InputError(row.place + ": the quaternion is not of unit length");
  if (row.point(2).norm() > 1e6) throw InputError(row.place + ": over 1000 km from the origin");
  return {turn.normalized().toRotationMatrix(), row.point(2)};
}

}  // namespace

void readFolder(const std::string& path, const std::function<void(DepthFrame, const Pose&)>& take) {
  const std::filesystem::path folder(path);
  const std::vector<TextRow> intrinsics = readRows(folder / "intrinsics.txt");
  if (intrinsics.size() != 1) throw InputError(path + "/intrinsics.txt: expected one line of numbers");
  const TextRow& line = intrinsics.front();
  line.expect(7, "width height fx fy cx cy units_per_metre");
  if (line.number(6) <= 0) throw InputError(line.place + ": units_per_metre must be above 0");

  const std::vector<TextRow> rows = readRows(folder / "poses.txt");
  if (rows.empty()) throw InputError(path + "/poses.txt: lists no frame");
  for (const TextRow& row : rows) poseInRow(row);  // before the slow part

  for (const TextRow& row : rows) {
    DepthImage image = readDepthFile(folder / row.words[0], line.number(6));
    if (image.width != line.number(0) || image.height != line.number(1)) {
      throw InputError(row.place + ": " + quote(row.words[0]) + " is not of the size in intrinsics.txt");
    }
    const Camera camera{image.width,    image.height,   line.number(2),
                        line.number(3), line.number(4), line.number(5)};
    take(DepthFrame{row.number(1), camera, Pose(), std::move(image.millimetres)}, poseInRow(row));
  }
}

FusedMap fuseFolder(const std::string& path, const Settings& settings) {
  FusedMap fused{WorldMap(settings), 0, {}};
  readFolder(path, [&](const DepthFrame& frame, const Pose& eye) { fused.add(frame, eye); });
  return fused;
}

}  // namespace raptor
