#include "raptor/active_perception/information_gain.h"

namespace raptor {

InformationGain::InformationGain(const OccupancyGrid& grid, const Esdf& esdf, const Path& path,
                                 const FieldOfView& view, const YawSettings& settings)
    : grid_(grid), esdf_(esdf), view_(view) {
  constexpr int kStride = 4;
  constexpr double kFaded = 2.3;  // the exponent at which a weight is a tenth, and no longer counts
  const double reach = kFaded / settings.lateral_weight;
  const Path outline = resample(path, 7);
  Box near;
  for (const Vec3& point : outline) near.extend(point);
  near = Box(near.min() - Vec3::Constant(reach), near.max() + Vec3::Constant(reach));
  VoxelBox::covering(near, kStride * grid.resolution()).forEach([&](const Voxel& coarse) {
    const Voxel voxel = kStride * coarse + Voxel::Constant(kStride / 2);
    if (grid.at(voxel) != odds::kUnknown) return;
    const Vec3 position = centreOf(voxel, grid.resolution());
    const auto [along, away] = project(outline, position);
    if (away > reach) return;
    samples_.push_back(
        {position, std::exp(-settings.lateral_weight * away - settings.longitudinal_weight * along)});
  });
}

std::vector<double> InformationGain::gains(const Vec3& position, const std::vector<double>& yaws) const {
  std::vector<Vec3> axes;
  axes.reserve(yaws.size());
  for (const double yaw : yaws) axes.push_back(heading(yaw + view_.yaw));
  const double least_cosine = std::cos(std::min(view_.half_width, kPi));
  const double highest = std::sin(std::min(view_.up, kPi / 2));
  const double lowest = -std::sin(std::min(view_.down, kPi / 2));

  std::vector<double> result(yaws.size());
  for (const Sample& sample : samples_) {
    const Vec3 ray = sample.position - position;
    const double distance = ray.norm();
    if (distance > view_.range || ray.z() > highest * distance || ray.z() < lowest * distance) continue;
    const double least = least_cosine * ray.head<2>().norm();
    std::optional<bool> visible;
    for (size_t i = 0; i < axes.size(); ++i) {
      if (axes[i].dot(ray) < least) continue;
      if (!visible) visible = isVisible(position, sample.position);
      if (*visible) result[i] += sample.weight;
    }
  }
  return result;
}

}  // namespace raptor
