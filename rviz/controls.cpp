#include "raptor/rviz/controls.h"

#include <QFileDialog>
#include <QTimer>
#include <utility>

namespace raptor {
namespace {

constexpr int kRowHeight = 32;  // pixels

}  // namespace

Controls::Controls(VehicleLink& link, MissionFile& mission, Tell tell)
    : link_(link),
      mission_(mission),
      tell_(std::move(tell)),
      folder_(ros::param::param<std::string>("~folder", "").c_str()),
      grid_(new QGridLayout(this)) {
  grid_->setContentsMargins(0, 0, 0, 0);
  grid_->setSpacing(4);
  const auto add = [this](const char* label, const char* name, int row, int column, const char* help) {
    QPushButton* const button = addButton(label, row, column);
    button->setToolTip(help);
    connect(button, &QPushButton::clicked, service(name, label));
    return button;
  };

  QPushButton* const stop = addButton("STOP", 0, 0, 3);
  stop->setStyleSheet(
      "QPushButton { background: #d62828; color: white; font-weight: bold; border: none }"
      "QPushButton:pressed { background: #8f1b1b }");
  stop->setToolTip("Ends the goal or the mission, and brakes to a hover. It does not cut the motors");
  connect(stop, &QPushButton::pressed, service("stop", "Stop"));
  add("Pause", "pause", 1, 0, "Brakes to a hover, and keeps the goal or the mission");
  starters_.push_back(
      add("Resume", "resume", 1, 1, "Ends a pause, or allows a stopped goal to be sent again"));
  starters_.push_back(add("Home", "home", 1, 2, "Flies back to where the first goal began"));
  confirmThen(starters_.emplace_back(addButton("Take off", 2, 0)), service("take_off", "Take-off"));
  starters_.push_back(add("Land", "land", 2, 1, "Lands here, if the ground is level and clear"));
  add("Cancel", "cancel", 2, 2, "Ends the goal or the mission. The vehicle still steps aside for movers");
  addSpeedLimit(3);

  connect(addButton("Load mission", 4, 0), &QPushButton::clicked, [this] { chooseMission(); });
  start_ = addButton("Start mission", 4, 1, 2);
  confirmThen(start_, [this] {
    tell_({true, "Mission: sent"});
    mission_.start([this](const std::string& fault) { tell_({false, "Mission FAILED: " + fault}); });
  });
}

/// No button takes the keyboard's focus, so that a stray space presses none.
QPushButton* Controls::addButton(const QString& label, int row, int column, int columns) {
  auto* const button = new QPushButton(label);
  button->setFixedHeight(kRowHeight);
  button->setFocusPolicy(Qt::NoFocus);
  grid_->addWidget(button, row, column, 1, columns);
  grid_->setColumnStretch(column, 1);
  return button;
}

std::function<void()> Controls::service(const std::string& name, const std::string& label) {
  return [this, name, label] {
    tell_({true, label + ": waiting for the answer"});
    link_.trigger(name, label);
    // A mission that is under way may be landing already, and a cancel would end that.
    const bool lands_alone = name == "land" && link_.mission().result != Status::UNDER_WAY;
    if (name == "stop" || name == "cancel" || name == "home" || lands_alone) mission_.withdraw();
  };
}

void Controls::confirmThen(QPushButton* button, const std::function<void()>& act) {
  constexpr int kOffered = 5000;  // ms
  auto* const offer = new QTimer(button);
  offer->setSingleShot(true);
  const auto withdraw = [button, offer, label = button->text()] {
    offer->stop();
    button->setText(label);
  };
  connect(offer, &QTimer::timeout, withdraw);
  connect(button, &QPushButton::clicked, [=] {
    if (offer->isActive()) {
      withdraw();
      return act();
    }
    button->setText("Press again");
    offer->start(kOffered);
  });
}

void Controls::addSpeedLimit(int row) {
  speed_ = new QDoubleSpinBox;
  speed_->setRange(0.1, 30);
  speed_->setDecimals(1);
  speed_->setSingleStep(0.5);
  speed_->setSuffix(" m/s");
  speed_->setFixedHeight(kRowHeight);
  grid_->addWidget(speed_, row, 0);
  connect(addButton("Set speed limit", row, 1, 2), &QPushButton::clicked, [this] {
    speed_->interpretText();
    link_.setSpeedLimit(speed_->value());
  });
}

void Controls::chooseMission() {
  auto* const dialog =
      new QFileDialog(this, "Load mission", folder_, "Missions (*.yaml *.yml *.json *.plan);;All files (*)");
  dialog->setFileMode(QFileDialog::ExistingFile);
  dialog->setOption(QFileDialog::DontUseNativeDialog);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  connect(dialog, &QFileDialog::fileSelected, this, [this](const QString& path) {
    folder_ = QFileInfo(path).path();
    const std::optional<std::string> fault = mission_.load(path);
    tell_({!fault, fault ? "Load FAILED: " + *fault : "Loaded " + mission_.plan()->name});
  });
  dialog->show();
}

void Controls::refresh() {
  const bool has_contact = link_.status().has_value();
  for (QPushButton* button : starters_) button->setEnabled(has_contact);
  start_->setEnabled(has_contact && mission_.plan());
  if (const auto limit = link_.speedLimit(); limit && std::exchange(shown_limit_, limit) != limit)
    speed_->setValue(*limit);
  for (const VehicleLink::Answer& answer : link_.takeAnswers()) tell_(answer);
}

}  // namespace raptor
