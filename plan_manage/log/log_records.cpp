#include "raptor/plan_manage/log/log_records.h"

#include <cstring>

#include "raptor/plan_manage/planner.h"

namespace raptor {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the flight log is little-endian");

// Each record lists its fields once, in layout(), for both archives. Fields are plain numbers, fixed-size
// Eigen matrices, or sequences of those.

struct Writer {
  std::string bytes;

  template <class T>
  void field(const T& value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  template <class Sequence>
  void sequence(const Sequence& values) {
    field(static_cast<uint32_t>(values.size()));
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(values[0]));
  }
  void flag(bool value) { field(static_cast<uint8_t>(value)); }
  void flags(const std::bitset<kExceptionCount>& values) { field(static_cast<uint8_t>(values.to_ulong())); }
  template <class T>
  void optional(const std::optional<T>& value) {
    flag(value.has_value());
    if (value) field(*value);
  }
  /// For a list whose items have a layout of their own, which follow.
  template <class List>
  void count(const List& items) {
    field(static_cast<uint32_t>(items.size()));
  }
  static bool hasMore() { return true; }
};

struct Reader {
  std::string_view bytes;
  bool failed = false;

  void take(void* out, size_t size) {
    failed |= size > bytes.size();
    if (failed || size == 0) return;
    std::memcpy(out, bytes.data(), size);
    bytes.remove_prefix(size);
  }
  template <class T>
  void field(T& value) {
    take(&value, sizeof value);
  }
  template <class Sequence>
  void sequence(Sequence& values) {
    count(values, sizeof(values[0]));
    take(values.data(), values.size() * sizeof(values[0]));
  }
  void flag(bool& value) {
    uint8_t byte = 0;
    field(byte);
    value = byte != 0;
  }
  void flags(std::bitset<kExceptionCount>& values) {
    uint8_t byte = 0;
    field(byte);
    values = byte;
  }
  template <class T>
  void optional(std::optional<T>& value) {
    bool is_there = false;
    flag(is_there);
    if (is_there) field(value.emplace());
  }
  template <class List>
  void count(List& items, size_t least_bytes = 8) {
    uint32_t number = 0;
    field(number);
    failed |= number > bytes.size() / least_bytes;
    items.resize(failed ? 0 : number);
  }
  /// A record of version 1 ends before the fields that version 2 added.
  bool hasMore() const { return !bytes.empty(); }
};

template <int Dim>
void curveLayout(Writer& out, const Curve<Dim>& curve) {
  std::vector<double> spells;
  for (const auto& piece : curve.pieces()) {
    spells.push_back(piece.duration);
    spells.insert(spells.end(), piece.jerk.data(), piece.jerk.data() + Dim);
  }
  out.field(curve.startTime());
  out.field(curve.at(curve.startTime()));
  out.sequence(spells);
}

template <int Dim>
void curveLayout(Reader& in, Curve<Dim>& curve) {
  double time = 0;
  State<Dim> start;
  std::vector<double> spells;
  in.field(time);
  in.field(start);
  in.sequence(spells);
  curve = Curve<Dim>(time, start);
  for (size_t i = 0; i + Dim < spells.size(); i += Dim + 1)
    curve.append(Vec<Dim>::Map(&spells[i + 1]), spells[i]);
  curve.settle();
}

template <class Archive, class Record>
void layout([[maybe_unused]] Archive& a, [[maybe_unused]] Record& r) {
  using Type = std::remove_const_t<Record>;
  static_assert(sizeof(Pose) == 12 * sizeof(double) && sizeof(Camera) == 40,
                "no padding, and no new members");
  if constexpr (std::is_same_v<Type, Odometry>) {
    a.field(r.stamp), a.field(r.pose), a.field(r.velocity);
    if (a.hasMore()) a.flag(r.has_twist);
  } else if constexpr (std::is_same_v<Type, DepthFrame>) {
    a.field(r.stamp), a.field(r.camera), a.field(r.mount), a.sequence(r.millimetres);
    if (a.hasMore()) a.field(r.sensor);
  } else if constexpr (std::is_same_v<Type, CloudFrame>) {
    a.field(r.stamp), a.field(r.mount), a.flag(r.in_world), a.sequence(r.points);
    if (a.hasMore()) a.sequence(r.times);
  } else if constexpr (std::is_same_v<Type, call::AddObstacles>) {
    a.sequence(r.points);
  } else if constexpr (std::is_same_v<Type, call::ReportFault>) {
    a.sequence(r.fault);
  } else if constexpr (std::is_same_v<Type, call::SetGoal>) {
    a.sequence(r.waypoints), a.field(r.now);
  } else if constexpr (std::is_same_v<Type, call::SetGoalWithYaw>) {
    a.sequence(r.waypoints), a.field(r.now), a.field(r.yaw);
  } else if constexpr (std::is_same_v<Type, call::SetLeg>) {
    a.field(r.from), a.sequence(r.waypoints), a.field(r.now), a.optional(r.leg.heading),
        a.optional(r.leg.look_at);
    a.field(r.leg.max_vel), a.field(r.leg.within), a.optional(r.leg.tolerance), a.flag(r.leg.skip_if_blocked);
  } else if constexpr (std::is_same_v<Type, Zone>) {
    a.field(r.kind), a.sequence(r.polygon), a.field(r.min_height), a.field(r.max_height), a.field(r.max_vel);
  } else if constexpr (std::is_same_v<Type, call::SetZones>) {
    a.count(r.zones);
    for (auto& zone : r.zones) layout(a, zone);
  } else if constexpr (std::is_same_v<Type, call::SetSite>) {
    a.field(r.to_odometry);
  } else if constexpr (std::is_same_v<Type, call::SetLimits>) {
    a.field(r.max_vel), a.field(r.max_acc), a.field(r.min_height), a.field(r.max_height);
  } else if constexpr (std::is_same_v<Type, call::RefuseGoal>) {
    a.sequence(r.why);
  } else if constexpr (std::is_same_v<Type, call::Abandon>) {
    a.flag(r.emergency);
  } else if constexpr (std::is_same_v<Type, call::SetFollowing>) {
    a.flag(r.following);
  } else if constexpr (std::is_same_v<Type, call::ReportDelay>) {
    a.field(r.seconds);
  } else if constexpr (std::is_same_v<Type, call::ReportHindrance>) {
    a.sequence(r.hindrance);
  } else if constexpr (std::is_same_v<Type, Response>) {
    a.field(r.lag), a.field(r.gain), a.field(r.drag), a.field(r.stiffness), a.field(r.damping),
        a.field(r.yaw_lag);
  } else if constexpr (std::is_same_v<Type, call::ReportResponse>) {
    layout(a, r.response), a.field(r.wind);
  } else if constexpr (std::is_same_v<Type, call::ReportPhase>) {
    a.field(r.phase);
  } else if constexpr (std::is_same_v<Type, AutopilotLimits>) {
    a.field(r.speed), a.field(r.climb), a.field(r.sink), a.field(r.tilt), a.field(r.jerk),
        a.field(r.yaw_rate);
  } else if constexpr (std::is_same_v<Type, Trajectory>) {
    curveLayout(a, r.position), curveLayout(a, r.yaw), a.field(r.brake_time), a.flag(r.restarts);
  } else if constexpr (std::is_same_v<Type, Answer>) {
    layout(a, r.trajectory);
  } else if constexpr (std::is_same_v<Type, PlannerStatus>) {
    a.field(r.state), a.sequence(r.reason), a.sequence(r.fault), a.sequence(r.emergency),
        a.sequence(r.warning);
    a.field(r.goal.id), a.field(r.goal.result), a.sequence(r.goal.detail), a.flags(r.exceptions);
  } else if constexpr (!std::is_empty_v<Type>) {
    a.field(r.now), a.field(r.answer);
  }
}

template <size_t Tag = 0>
std::optional<LogRecord> decodeAs(uint8_t tag, Reader& in) {
  if constexpr (Tag == std::variant_size_v<LogRecord>) {
    return std::nullopt;
  } else {
    if (tag != Tag) return decodeAs<Tag + 1>(tag, in);
    std::variant_alternative_t<Tag, LogRecord> record;
    layout(in, record);
    if (in.failed || !in.bytes.empty()) return std::nullopt;
    return record;
  }
}

struct Repeater {
  Planner& planner;
  std::optional<Trajectory> answer;

  void operator()(Odometry& r) { planner.addOdometry(r); }
  void operator()(DepthFrame& r) { planner.addDepth(std::move(r)); }
  void operator()(CloudFrame& r) { planner.addCloud(std::move(r)); }
  void operator()(call::AddObstacles& r) { planner.addObstacles(r.points); }
  void operator()(call::ReportFault& r) { planner.reportFault(r.fault); }
  void operator()(call::SetGoal& r) { planner.setGoal(r.waypoints, r.now); }
  void operator()(call::SetGoalWithYaw& r) { planner.setGoal(r.waypoints, r.now, r.yaw); }
  void operator()(call::SetLeg& r) { planner.setLeg(r.from, r.waypoints, r.leg, r.now); }
  void operator()(call::SetZones& r) { planner.setZones(r.zones); }
  void operator()(call::SetSite& r) { planner.setSite(r.to_odometry); }
  void operator()(call::Pause& /*r*/) { planner.pause(); }
  void operator()(call::SetLimits& r) { planner.setLimits(r.max_vel, r.max_acc, r.min_height, r.max_height); }
  void operator()(call::RefuseGoal& r) { planner.refuseGoal(r.why); }
  void operator()(call::Abandon& r) { r.emergency ? planner.stop() : planner.cancel(); }
  void operator()(call::Resume& /*r*/) { planner.resume(); }
  void operator()(call::SetFollowing& r) { planner.setFollowing(r.following); }
  void operator()(call::ReportDelay& r) { planner.reportDelay(r.seconds); }
  void operator()(call::ReportHindrance& r) { planner.reportHindrance(r.hindrance); }
  void operator()(Response& r) { planner.reportResponse(r); }
  void operator()(call::ReportResponse& r) { planner.reportResponse(r.response, r.wind); }
  void operator()(call::ReportPhase& r) { planner.reportPhase(static_cast<FlightPhase>(r.phase)); }
  void operator()(AutopilotLimits& r) { planner.reportAutopilot(r); }
  void operator()(Trajectory& r) { planner.adopt(r); }
  void operator()(Answer& /*r*/) {}
  void operator()(PlannerStatus& /*r*/) {}
  void operator()(call::Update& r) { answer = planner.update(r.now); }
};

}  // namespace

std::string encode(const LogRecord& record) {
  Writer out;
  out.field(static_cast<uint8_t>(record.index()));
  std::visit([&](const auto& fields) { layout(out, fields); }, record);
  return std::move(out.bytes);
}

std::optional<LogRecord> decode(const std::string& bytes) {
  Reader in{bytes};
  uint8_t tag = 0;
  in.field(tag);
  return decodeAs(tag, in);
}

std::optional<Trajectory> repeat(LogRecord record, Planner& planner) {
  Repeater repeater{planner, std::nullopt};
  std::visit(repeater, record);
  return repeater.answer;
}

double fingerprint(const std::optional<Trajectory>& answer) {
  if (!answer) return 0;
  const Curve<3>& curve = answer->position;
  return 1 + (curve.endTime() - curve.startTime()) + curve.end().position.dot(Vec3(1, kPi, kPi * kPi)) +
         answer->yaw.end().position[0];
}

}  // namespace raptor
