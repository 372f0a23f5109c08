#include "raptor/uav_simulator/world_file.h"

#include <filesystem>

#include "raptor/cloud_io/cloud_file.h"
#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/uav_simulator/generated_places.h"
#include "raptor/uav_simulator/generated_worlds.h"

namespace raptor {
namespace {

constexpr size_t kMostRows = 100000;

Solid readSolid(const TextRow& row) {
  const bool round = row.words[0] == "cylinder";
  row.expect(round ? 5 : 8, round ? "cylinder X Y RADIUS HEIGHT" : "box X Y Z SIZE_X SIZE_Y SIZE_Z YAW");
  Solid solid = round ? Solid::cylinder(row.number(1), row.number(2), row.number(3), row.number(4))
                      : Solid::box(row.point(1), row.point(4), row.number(7));
  if (solid.half.minCoeff() <= 0) throw InputError(row.place + ": sizes must be above 0");
  return solid;
}

Solid readPole(const TextRow& row) {
  row.expect(8, "pole X0 Y0 Z0 X1 Y1 Z1 RADIUS");
  if (row.number(7) <= 0) throw InputError(row.place + ": the radius must be above 0");
  if ((row.point(1) - row.point(4)).norm() < 1e-6)
    throw InputError(row.place + ": the pole's ends are the same");
  return Solid::pole(row.point(1), row.point(4), row.number(7));
}

Walker readWalker(const TextRow& row) {
  const bool has_base = row.words.size() > 9;
  row.expect(has_base ? 10 : 9, "mover X0 Y0 X1 Y1 RADIUS HEIGHT SPEED HEAD_START [BASE]");
  const double base = has_base ? row.number(9) : 0;
  const Vec3 from(row.number(1), row.number(2), base);
  const Vec3 to(row.number(3), row.number(4), base);
  if (row.number(5) <= 0 || row.number(6) <= 0) throw InputError(row.place + ": sizes must be above 0");
  if (row.number(7) < 0) throw InputError(row.place + ": the speed must be 0 or more");
  if ((from - to).norm() < 1e-6) throw InputError(row.place + ": the mover's ends are the same");
  return {row.number(5), row.number(6), toAndFro(from, to, row.number(7), row.number(8))};
}

void readRow(const TextRow& row, World& world) {
  const std::string& kind = row.words[0];
  const auto once = [&](bool given) {
    if (given) throw InputError(row.place + ": a second " + quote(kind));
  };
  if (kind == "start") {
    row.expect(5, "start X Y Z YAW");
    once(world.start.has_value());
    world.start = row.point(1);
    world.start_yaw = row.number(4);
  } else if (kind == "goal") {
    row.expect(4, "goal X Y Z");
    once(world.goal.has_value());
    world.goal = row.point(1);
  } else if (kind == "ceiling") {
    row.expect(2, "ceiling Z");
    once(world.ceiling != kInfinity);
    world.ceiling = row.number(1);
  } else if (kind == "cylinder" || kind == "box") {
    world.solids.push_back(readSolid(row));
  } else if (kind == "pole") {
    world.solids.push_back(readPole(row));
  } else if (kind == "mover") {
    world.walkers.push_back(readWalker(row));
  } else {
    throw InputError(row.place + ": " + quote(kind) +
                     " is none of ceiling, start, goal, cylinder, box, pole and mover");
  }
  for (size_t i = 1; i < row.words.size(); ++i) {
    if (std::abs(row.number(i)) > kFarthestPlace)
      throw InputError(row.place + ": " + quote(row.words[i]) + " is beyond 10000 km");
  }
}

}  // namespace

World loadWorld(const std::string& source, double density, uint64_t seed) {
  if (source == "forest") return randomForest(density, seed);
  if (source == "hidden_row") return hiddenRow(seed);
  if (source == "blind_corner") return blindCorner(seed);
  if (source == "clutter") return randomClutter(seed);
  if (source == "crowd") return randomCrowd(seed);
  if (source == "wood") return randomWood(seed);
  if (source == "flat") return randomFlat(seed);

  World world;
  world.name = std::filesystem::path(source).stem().string();
  if (isCloudFile(source)) {
    const std::vector<Vec3> points = readCloud(source);
    if (std::any_of(points.begin(), points.end(), [](const Vec3& point) { return point.norm() > 1e5; }))
      throw InputError(source +
                       ": a cloud that is a world must lie within 100 km of its origin; shift it there");
    world.cloud = PointCloud(points);
    world.has_floor = false;
    return world;
  }
  const std::vector<TextRow> rows = readRows(source, kMostRows);
  if (rows.empty()) throw InputError(source + ": holds only comments and blank lines");
  for (const TextRow& row : rows) readRow(row, world);
  return world;
}

}  // namespace raptor
