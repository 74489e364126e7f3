#include "postproc/convert/convert.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "postproc/convert/pieces.hpp"
#include "postproc/convert/planner.hpp"

namespace arcpost {
namespace {

/// Interpreting is serial, so more threads than this only cost memory.
constexpr unsigned max_threads = 6;

/// Each thread takes its turn to read a batch, writes the batch's pieces into its own buffer, and takes its
/// turn to hand them on. Batches are numbered as read, and handed on in that order.
class Pipeline {
public:
    Pipeline(LineReader& lines, std::ostream& stream, const Job& job, ConvertResult& result)
        : lines_(lines), stream_(stream), job_(job), result_(result), planner_(lines, job) {}

    void run() {
        write_bytes(lines_.form().byte_order_mark);
        std::vector<std::thread> helpers;
        try {
            // A short file is done before a thread could start.
            const unsigned threads =
                lines_.head().size() < 50'000 ? 1 : std::min(job_.options.jobs, max_threads);
            if (threads > 1) planner_.feed().share();
            while (helpers.size() + 1 < threads) helpers.emplace_back([this] { work(); });
        } catch (const std::system_error&) {
            // The threads that did start are enough.
        }
        work();
        for (std::thread& helper : helpers) helper.join();
        if (failure_) std::rethrow_exception(failure_);
        if (!output_closed_) write_bytes(lines_.stray_bytes());
        if (!stream_.flush()) throw IoError("cannot write the output");
        result_.assumed_units = planner_.assumed_units();
    }

private:
    void work() {
        try {
            Batch batch;
            std::uint64_t number = 0;
            std::uint64_t bytes_read = 0;
            Output output([&](std::string_view text) {
                if (await_turn(number)) write_text(text);
            });
            while (take(batch, number, bytes_read)) {
                const bool whole = write_batch(batch, job_, output);
                output.flush();
                if (!await_turn(number)) return;
                account(batch, whole, bytes_read);
                pass_turn();
            }
        } catch (...) {
            const std::scoped_lock lock(turn_mutex_);
            if (!failure_) failure_ = std::current_exception();
            stopped_ = true;
            turn_changed_.notify_all();
        }
    }

    /// Waits for about as long as a batch takes, parsing ahead meanwhile. Waking a thread that has gone to
    /// sleep takes nearly as long.
    template <class Condition>
    bool holds_soon(Condition condition) {
        if (condition()) return true;
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(2);
        do {
            if (std::chrono::steady_clock::now() > deadline) return false;
            if (!planner_.feed().work_ahead()) std::this_thread::yield();
        } while (!condition());
        return true;
    }

    bool take(Batch& batch, std::uint64_t& number, std::uint64_t& bytes_read) {
        batch.clear();
        std::unique_lock lock(read_mutex_, std::defer_lock);
        if (!holds_soon([&] { return lock.try_lock(); })) lock.lock();
        if (all_read_ || stopped_) return false;
        number = batches_read_++;
        all_read_ = true;  // stays so if reading throws
        all_read_ = !planner_.fill(batch);
        bytes_read = planner_.feed().bytes_read();
        return true;
    }

    bool await_turn(std::uint64_t number) {
        const auto ready = [&] { return turn_ == number || stopped_; };
        if (holds_soon(ready)) return !stopped_;
        std::unique_lock lock(turn_mutex_);
        turn_changed_.wait(lock, ready);
        return !stopped_;
    }

    void pass_turn() {
        const std::scoped_lock lock(turn_mutex_);
        ++turn_;
        stopped_ = stopped_ || over_limit_;
        turn_changed_.notify_all();
    }

    void write_bytes(std::string_view bytes) {
        if (!stream_.write(bytes.data(), static_cast<std::streamsize>(bytes.size())))
            throw IoError("cannot write the output");
        result_.bytes_written += bytes.size();
    }

    void write_text(std::string_view text) {
        if (output_closed_) return;
        if (job_.options.expand && result_.bytes_written + text.size() > job_.options.max_output) {
            output_closed_ = over_limit_ = true;
            return;
        }
        const Encoding encoding = lines_.form().encoding;
        write_bytes(encoding == Encoding::bytes ? text : std::string_view(encode_utf16(text, encoding)));
    }

    void account(Batch& batch, bool whole, std::uint64_t bytes_read) {
        output_closed_ = output_closed_ || !whole;
        result_.tally.add(batch.tally);
        result_.bytes_read = bytes_read;
        std::ranges::stable_sort(batch.notes, {}, &Batch::Note::sequence);
        for (Batch::Note& note : batch.notes) result_.diagnostics.add(std::move(note.diagnostic));
        if (over_limit_) {
            const Line line{.text = {}, .ending = {}, .number = batch.last_line, .file = lines_.name()};
            result_.diagnostics.add(diagnose(
                line,
                {fmt::format("the flat program has grown past the limit of {} bytes: is a loop endless?",
                             job_.options.max_output),
                 "if the program does end, raise --max-output"}));
        }
        if (job_.options.on_progress) job_.options.on_progress(bytes_read);
    }

    LineReader& lines_;
    std::ostream& stream_;
    const Job& job_;
    ConvertResult& result_;

    std::mutex read_mutex_;
    Planner planner_;
    std::uint64_t batches_read_ = 0;
    bool all_read_ = false;

    std::mutex turn_mutex_;
    std::condition_variable turn_changed_;
    std::atomic<std::uint64_t> turn_ = 0;
    std::atomic<bool> stopped_ = false;
    std::exception_ptr failure_;

    // These, the stream and the result belong to the thread whose turn it is.
    bool output_closed_ = false;
    bool over_limit_ = false;
};

}  // namespace

ConvertResult convert_program(const Input& input, std::ostream& output, const ConvertOptions& options) {
    options.validate();
    ConvertResult result;
    try {
        LineReader lines(input.stream, input.name);
        result.setup = set_up(lines, options);
        result.form = options.form_for(*result.setup.target);
        const Job job{options, result.setup, result.form};
        Pipeline(lines, output, job, result).run();
    } catch (const ProgramError& error) {
        result.diagnostics.add(error.diagnostic);
    }
    return result;
}

}  // namespace arcpost
