#include "raptor/rviz/mission_file.h"

#include <QFileInfo>
#include <QProcess>
#include <csignal>

#include "raptor/common/input_error.h"
#include "raptor/rviz/vehicle_link.h"

namespace raptor {
namespace {

constexpr int kBadInput = 2;  // the command's exit code

std::string errorOf(QProcess& command) {
  const std::string text = command.readAllStandardError().trimmed().toStdString();
  return text.empty() ? "the command raptor could not be run: " + command.errorString().toStdString() : text;
}

}  // namespace

std::optional<std::string> MissionFile::load(const QString& path) {
  constexpr int kPatience = 10000;  // ms
  plan_.reset();
  path_ = QFileInfo(path).absoluteFilePath();
  QProcess command;
  command.start("raptor", {"mission", path_, "--print"});
  if (!command.waitForFinished(kPatience) || command.exitStatus() != QProcess::NormalExit ||
      command.exitCode() != 0)
    return errorOf(command);
  try {
    plan_ = MissionPlan::parse(command.readAllStandardOutput().toStdString(),
                               QFileInfo(path_).fileName().toStdString());
  } catch (const InputError& error) {  // the command is of another version
    return error.what();
  }
  return std::nullopt;
}

void MissionFile::start(const std::function<void(const std::string&)>& on_fault) {
  const std::string shown = toYaml(*plan_);
  if (const auto fault = load(path_)) return on_fault(*fault);
  if (toYaml(*plan_) != shown) return on_fault("the file has changed; read its steps, and start it again");

  auto* const command = new QProcess(this);
  QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
  environment.insert("ROS_NAMESPACE", QString::fromStdString(controlNamespace()));
  command->setProcessEnvironment(environment);
  command->setStandardOutputFile(QProcess::nullDevice());
  connect(command, qOverload<int, QProcess::ExitStatus>(&QProcess::finished), this,
          [command, on_fault](int code, QProcess::ExitStatus end) {
            if (end == QProcess::NormalExit && code == kBadInput) on_fault(errorOf(*command));
            command->deleteLater();
          });
  command->start("raptor", {"mission", path_});
}

void MissionFile::withdraw() {
  for (const QProcess* command : findChildren<QProcess*>()) {
    if (command->processId() > 0) kill(static_cast<pid_t>(command->processId()), SIGINT);
  }
}

}  // namespace raptor
