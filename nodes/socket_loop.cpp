#include "raptor/nodes/socket_loop.h"

#include <ros/callback_queue.h>
#include <ros/init.h>
#include <ros/poll_manager.h>

#include <chrono>
#include <cmath>
#include <future>
#include <thread>

namespace raptor {
namespace {

ros::PollSet& sockets() { return ros::PollManager::instance()->getPollSet(); }

}  // namespace

void runOnSocketThread(const std::function<void()>& pass) {
  std::promise<void> failure;
  std::future<void> failed = failure.get_future();
  bool has_failed = false;
  // roscpp's own listeners come first, and queue what has been published.
  const auto listener = ros::PollManager::instance()->addPollThreadListener([&] {
    if (has_failed) return;
    sockets().update(0);
    try {
      pass();
    } catch (...) {
      has_failed = true;
      failure.set_exception(std::current_exception());
    }
    sockets().signal();  // or roscpp would now wait for a socket
  });
  while (ros::ok() && failed.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready) continue;
  ros::PollManager::instance()->removePollThreadListener(listener);  // which waits for a pass to end
  if (has_failed) failed.get();
}

void readSockets() {
  constexpr std::chrono::microseconds kClockDelay(300);  // for another of roscpp's threads to take in /clock
  sockets().update(0);
  if (ros::Time::isSimTime()) std::this_thread::sleep_for(kClockDelay);
}

void awaitCallback(double seconds) {
  const ros::SteadyTime end = ros::SteadyTime::now() + ros::WallDuration(seconds);
  for (double left = seconds; left > 0 && ros::getGlobalCallbackQueue()->isEmpty();
       left = (end - ros::SteadyTime::now()).toSec()) {
    sockets().update(static_cast<int>(std::ceil(1000 * left)));
  }
}

}  // namespace raptor
