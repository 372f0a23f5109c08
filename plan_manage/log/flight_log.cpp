#include "raptor/plan_manage/log/flight_log.h"

#include <fcntl.h>
#include <lz4.h>
#include <unistd.h>

#include <array>
#include <boost/crc.hpp>
#include <chrono>
#include <cstring>
#include <sstream>
#include <utility>

#include "raptor/common/input_error.h"
#include "raptor/common/setting_table.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

constexpr std::string_view kMagic = "raptor flight log ";
constexpr std::string_view kVersion = "2\n";
constexpr size_t kLargestBlock = size_t{512} << 20;
constexpr size_t kLongestBacklog = size_t{64} << 20;

/// Packed size, plain size, and the CRC-32 of the packed bytes.
using BlockHeader = std::array<uint32_t, 3>;

uint32_t checksum(const char* bytes, size_t size) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes, size);
  return crc.checksum();
}

std::string pack(const std::string& plain) {
  const int size = static_cast<int>(plain.size());
  std::string block(sizeof(BlockHeader) + LZ4_compressBound(size), '\0');
  char* const body = &block[sizeof(BlockHeader)];
  const auto packed =
      static_cast<uint32_t>(LZ4_compress_default(plain.data(), body, size, LZ4_compressBound(size)));
  const BlockHeader header{packed, static_cast<uint32_t>(size), checksum(body, packed)};
  std::memcpy(block.data(), header.data(), sizeof header);
  block.resize(sizeof header + packed);
  return block;
}

bool writeAll(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
  return true;
}

}  // namespace

FlightRecorder::FlightRecorder(const std::string& path, const Settings& settings)
    : file_(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
  Settings copy = settings;
  std::string text;
  for (const SettingField& field : settingTable(copy)) text += field.key + " " + field.text() + "\n";
  if (file_ < 0 || !writeAll(file_, std::string(kMagic) + std::string(kVersion) + pack(text))) {
    const std::string cause = std::strerror(errno);
    if (file_ >= 0) ::close(file_);
    throw InputError("cannot record to " + path + ": " + cause);
  }
  writer_ = std::thread([this] { drain(); });
}

FlightRecorder::~FlightRecorder() { close(); }

void FlightRecorder::close() {
  if (!writer_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  trail_.notify_one();
  writer_.join();
  ::fdatasync(file_);
  ::close(file_);
}

void FlightRecorder::write(const LogRecord& record) {
  if (fault()) return;  // to encode a frame is most of the cost
  std::string bytes = encode(record);
  const std::lock_guard lock(mutex_);
  if (queued_bytes_ > kLongestBacklog) fault_ = "the flight log has stopped: the disk is too slow";
  if (fault_) return;
  queued_bytes_ += bytes.size();
  queue_.push_back(std::move(bytes));
  trail_.notify_one();
}

void FlightRecorder::writeStatus(const PlannerStatus& status) {
  const std::string bytes = encode(status);
  if (std::exchange(last_status_, bytes) != bytes) write(status);
}

std::optional<std::string> FlightRecorder::fault() const {
  const std::lock_guard lock(mutex_);
  return fault_;
}

std::optional<std::string> FlightRecorder::takeNewFault() {
  std::optional<std::string> found = fault();
  return found && !std::exchange(is_fault_taken_, true) ? found : std::nullopt;
}

void FlightRecorder::drain() {
  auto synced = std::chrono::steady_clock::now();
  std::unique_lock lock(mutex_);
  while (true) {
    trail_.wait(lock, [&] { return closing_ || !queue_.empty(); });
    if (queue_.empty()) return;
    const std::string bytes = std::move(queue_.front());
    queue_.pop_front();
    queued_bytes_ -= bytes.size();
    lock.unlock();
    const int error = writeAll(file_, pack(bytes)) ? 0 : errno;
    if (std::chrono::steady_clock::now() - synced >
        std::chrono::seconds(1)) {  // all that a power loss can take
      ::fdatasync(file_);
      synced = std::chrono::steady_clock::now();
    }
    lock.lock();
    if (error != 0) {
      fault_ = std::string("the flight log has stopped: ") + std::strerror(error);
      return;
    }
  }
}

bool isFlightLog(const std::string& path) {
  std::string start(kMagic.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == kMagic;
}

FlightLogReader::FlightLogReader(const std::string& path) : file_(path, std::ios::binary) {
  requireFile(path, std::numeric_limits<size_t>::max());
  if (!isFlightLog(path)) throw InputError(path + ": not a raptor flight log");
  std::string version(kVersion.size(), '\0');
  file_.seekg(kMagic.size()).read(version.data(), static_cast<std::streamsize>(version.size()));
  if (version != kVersion && version != "1\n")
    throw InputError(path + ": written by a newer raptor than this one");
  const std::optional<std::string> text = nextBlock();
  if (!text) throw InputError(path + ": cut short before its first record");
  std::istringstream lines(*text);
  for (std::string key, value; lines >> key >> value;) settings_.set(key, value);
}

std::optional<std::string> FlightLogReader::nextBlock() {
  constexpr size_t kBestRatio = 255;  // of LZ4
  if (cut_ || file_.peek() == EOF) return std::nullopt;
  cut_ = true;
  BlockHeader header{};
  if (!file_.read(reinterpret_cast<char*>(header.data()), sizeof header)) return std::nullopt;
  const auto [packed_size, size, crc] = header;
  if (packed_size == 0 || size > kLargestBlock || size > kBestRatio * packed_size ||
      packed_size > static_cast<uint32_t>(LZ4_compressBound(static_cast<int>(size)))) {
    return std::nullopt;
  }
  std::string packed(packed_size, '\0');
  if (!file_.read(packed.data(), packed_size) || checksum(packed.data(), packed_size) != crc)
    return std::nullopt;
  std::string plain(size, '\0');
  const int unpacked =
      LZ4_decompress_safe(packed.data(), plain.data(), static_cast<int>(packed_size), static_cast<int>(size));
  if (unpacked != static_cast<int>(size)) return std::nullopt;
  cut_ = false;
  return plain;
}

size_t FlightLogReader::countRecords() {
  size_t count = 0;
  for (BlockHeader header; file_.read(reinterpret_cast<char*>(header.data()), sizeof header); ++count)
    file_.seekg(header[0], std::ios::cur);
  return count;
}

std::optional<LogRecord> FlightLogReader::next() {
  const std::optional<std::string> block = nextBlock();
  if (!block) return std::nullopt;
  std::optional<LogRecord> record = decode(*block);
  cut_ = !record;
  return record;
}

}  // namespace raptor
