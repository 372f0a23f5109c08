#include "raptor/rviz/operator_panel.h"

#include <QTimer>
#include <QVBoxLayout>

#include "raptor/rviz/controls.h"
#include "raptor/rviz/status_view.h"

namespace raptor {

OperatorPanel::OperatorPanel() {
  constexpr int kPeriod = 100;  // ms
  auto* const view = new StatusView;
  auto* const controls =
      new Controls(link_, mission_, [view](const VehicleLink::Answer& answer) { view->tell(answer); });
  auto* const column = new QVBoxLayout(this);
  column->addWidget(controls);
  column->addWidget(view, 1);
  setMinimumWidth(340);

  auto* const timer = new QTimer(this);
  connect(timer, &QTimer::timeout, [this, view, controls] {
    controls->refresh();
    view->refresh(link_, mission_.plan());
  });
  timer->start(kPeriod);
}

}  // namespace raptor
