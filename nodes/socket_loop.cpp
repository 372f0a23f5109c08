#include "raptor/nodes/socket_loop.h"

#include <ros/init.h>
#include <ros/poll_manager.h>

#include <chrono>
#include <future>
#include <thread>

namespace raptor {

void runOnSocketThread(double period, const std::function<void()>& tick) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::microseconds kClockDelay(300);  // for roscpp's own thread to take a /clock message
  const auto step = std::chrono::round<Clock::duration>(std::chrono::duration<double>(period));
  ros::PollManager& manager = *ros::PollManager::instance();
  ros::PollSet& sockets = manager.getPollSet();
  std::promise<void> failure;
  std::future<void> failed = failure.get_future();
  bool has_failed = false;
  Clock::time_point next = Clock::now();

  // roscpp has just queued what the last tick published, as its own listeners come first.
  const auto listener = manager.addPollThreadListener([&] {
    if (has_failed) return;
    sockets.update(0);
    std::this_thread::sleep_until(next);
    sockets.update(0);
    if (ros::Time::isSimTime()) std::this_thread::sleep_for(kClockDelay);
    try {
      tick();
    } catch (...) {
      has_failed = true;
      failure.set_exception(std::current_exception());
    }
    next = std::max(next + step, Clock::now() + step / 2);
    sockets.signal();  // or roscpp would now wait for a socket
  });
  while (ros::ok() && failed.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready) continue;
  manager.removePollThreadListener(listener);  // which waits for a tick to end
  if (has_failed) failed.get();
}

}  // namespace raptor
