#include "raptor/rviz/status_view.h"

#include <QScrollArea>
#include <QVBoxLayout>
#include <array>

#include "raptor/common/text.h"

namespace raptor {
namespace {

constexpr const char* kGreen = "#0a7a33";
constexpr const char* kAmber = "#b36b00";
constexpr const char* kRed = "#b3261e";
constexpr const char* kGrey = "#4a5568";
constexpr const char* kBlue = "#1f6fb2";

/// Lines of rich text. Whatever comes from the vehicle or from a file goes in as text, never as markup.
class Lines {
 public:
  void add(const std::string& lead, const std::string& text, const char* colour = nullptr) {
    const QString style = colour != nullptr ? QString("color: ") + colour : "";
    html_ += "<div style='" + style + "'><b>" + escaped(lead) + "</b> " + escaped(text) + "</div>";
  }
  void addGap() { html_ += "<div style='font-size: 4pt'>&nbsp;</div>"; }
  const QString& html() const { return html_; }

 private:
  static QString escaped(const std::string& text) { return QString::fromStdString(text).toHtmlEscaped(); }

  QString html_;
};

std::string withDetail(const std::string& result, const std::string& detail) {
  return result + (detail.empty() ? "" : " (" + detail + ")");
}

const char* colourOfResult(uint8_t result) { return result >= Status::INVALID_GOAL ? kRed : nullptr; }

const char* colourOfState(const Status& status) {
  if (status.state == Status::WAITING || status.reason.rfind("emergency", 0) == 0) return kRed;
  if (status.state == Status::IDLE) return kGrey;
  if (status.state == Status::FOLLOWING) return kBlue;
  return status.state == Status::FLYING ? kGreen : kAmber;
}

void addStatus(const Status& status, Lines& lines) {
  lines.add("Reason", status.reason.empty() ? "none" : status.reason);
  if (!status.fault.empty()) lines.add("Fault", status.fault, kAmber);
  if (status.goal_id > 0) {
    const std::string passed = ", " + std::to_string(status.waypoints_passed) + " of " +
                               std::to_string(status.waypoints) + " waypoints passed";
    lines.add("Goal " + std::to_string(status.goal_id),
              withDetail(status.result_name, status.detail) + (status.waypoints > 1 ? passed : ""),
              colourOfResult(status.result));
  }
  lines.add("Speed allowed", decimals(status.speed_cap, 1) + " m/s");
  lines.add("Tracking error", decimals(status.tracking_error, 2) + " m");
}

void addInputs(const std::vector<diagnostic_msgs::DiagnosticStatus>& inputs, Lines& lines) {
  constexpr std::array kLooks{std::pair{"OK", kGreen}, std::pair{"WARNING", kAmber},
                              std::pair{"FAILED", kRed}};
  for (const diagnostic_msgs::DiagnosticStatus& input : inputs) {
    const auto& [word, colour] = kLooks.at(std::clamp<int>(input.level, 0, 2));
    lines.add(input.name + " " + word, input.message, colour);
  }
}

void addMission(const MissionReport& mission, Lines& lines) {
  const bool is_paused = mission.paused != 0;
  lines.add("Mission " + mission.name.substr(mission.name.rfind('/') + 1),
            is_paused ? "paused" : withDetail(mission.result_name, mission.detail),
            colourOfResult(mission.result));
  for (size_t i = 0; i < mission.steps.size(); ++i) {
    const StepReport& step = mission.steps[i];
    if (i != mission.step && step.skipped == 0) continue;
    lines.add("Step " + std::to_string(i + 1) + " of " + std::to_string(mission.steps.size()),
              step.description + (step.skipped != 0 ? ": skipped, as " : ": ") +
                  withDetail(step.result_name, step.detail),
              step.skipped != 0 ? kAmber : nullptr);
  }
}

void addLoaded(const MissionPlan& plan, Lines& lines) {
  constexpr size_t kMostSteps = 100;
  lines.add("Loaded " + plan.name,
            "steps: " + std::to_string(plan.steps.size()) + ", zones: " + std::to_string(plan.zones.size()));
  for (size_t i = 0; i < std::min(plan.steps.size(), kMostSteps); ++i)
    lines.add(std::to_string(i + 1), describe(plan.steps[i]), kGrey);
}

QLabel* makeLabel(Qt::TextFormat format, Qt::Alignment alignment) {
  auto* const label = new QLabel;
  label->setTextFormat(format);
  label->setAlignment(alignment);
  label->setWordWrap(true);
  return label;
}

}  // namespace

StatusView::StatusView()
    : state_(makeLabel(Qt::PlainText, Qt::AlignCenter)),
      answer_(makeLabel(Qt::RichText, Qt::AlignTop)),
      details_(makeLabel(Qt::RichText, Qt::AlignTop)) {
  state_->setFixedHeight(40);
  auto* const scroll = new QScrollArea;
  scroll->setWidget(details_);
  scroll->setWidgetResizable(true);
  scroll->setFrameShape(QFrame::NoFrame);
  scroll->setMinimumHeight(260);
  auto* const column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 0);
  column->addWidget(state_);
  column->addWidget(answer_);
  column->addWidget(scroll, 1);
}

void StatusView::refresh(const VehicleLink& link, const std::optional<MissionPlan>& loaded) {
  const std::optional<Status> status = link.status();
  state_->setText(status ? QString::fromStdString(status->state_name).toUpper() : "NO CONTACT");
  const QString style = QString("color: white; font-size: 16pt; font-weight: bold; background: ") +
                        (status ? colourOfState(*status) : "black");
  if (state_->styleSheet() != style) state_->setStyleSheet(style);

  Lines lines;
  if (status) {
    addStatus(*status, lines);
  } else {
    lines.add("Reason", "nothing comes on " + ros::names::resolve("raptor/status"), kRed);
  }
  lines.addGap();
  addInputs(link.health(), lines);
  lines.addGap();
  if (status && link.mission().id > 0) addMission(link.mission(), lines);
  lines.addGap();
  if (loaded) addLoaded(*loaded, lines);
  details_->setText(lines.html());
}

void StatusView::tell(const VehicleLink::Answer& answer) {
  Lines line;
  line.add("", answer.text, answer.is_good ? kGrey : kRed);
  answer_->setText(line.html());
}

}  // namespace raptor
