#include "raptor/common/thread_pool.h"

#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
#include <condition_variable>
#include <mutex>

namespace raptor {
namespace {

/// Shared with the helpers, one of which may wake only after the batch is over.
struct Batch {
  Batch(size_t size, const std::function<void(size_t)>& work) : count(size), task(work) {}

  void help() {
    std::unique_lock lock(mutex);
    while (begun < count) {
      const size_t index = begun++;
      std::exception_ptr thrown;
      lock.unlock();
      try {
        task(index);
      } catch (...) {
        thrown = std::current_exception();
      }
      lock.lock();
      if (thrown) error = thrown;
      if (++done == count) finished.notify_one();
    }
  }

  const size_t count;
  const std::function<void(size_t)>& task;
  std::mutex mutex;
  std::condition_variable finished;
  size_t begun = 0;
  size_t done = 0;
  std::exception_ptr error;
};

}  // namespace

struct ThreadPool::Helpers : boost::asio::thread_pool {
  using thread_pool::thread_pool;
};

ThreadPool::ThreadPool(int threads)
    : helper_count_(threads - 1),
      helpers_(threads > 1 ? std::make_unique<Helpers>(helper_count_) : nullptr) {}

ThreadPool::~ThreadPool() = default;

void ThreadPool::forEach(size_t count, const std::function<void(size_t)>& task) {
  const auto batch = std::make_shared<Batch>(count, task);
  for (size_t i = 1; i < count && i <= helper_count_; ++i) {
    boost::asio::post(helpers_->get_executor(), [batch] { batch->help(); });
  }
  batch->help();
  std::unique_lock lock(batch->mutex);
  batch->finished.wait(lock, [&] { return batch->done == count; });
  if (batch->error) std::rethrow_exception(batch->error);
}

}  // namespace raptor
