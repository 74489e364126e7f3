#pragma once

#include <vector>

#include "parser/text/diagnostic.hpp"

namespace arcpost {

/// The errors and warnings of one run: all are counted, and the first of each kind are kept.
class Diagnostics {
public:
    static constexpr std::size_t usual_cap = 50;

    explicit Diagnostics(std::size_t cap = usual_cap) : cap_(cap) {}

    void add(Diagnostic diagnostic) {
        std::size_t& count = diagnostic.severity == Severity::error ? errors_ : warnings_;
        if (++count <= cap_) kept_.push_back(std::move(diagnostic));
    }

    const std::vector<Diagnostic>& kept() const { return kept_; }
    std::size_t errors() const { return errors_; }
    std::size_t warnings() const { return warnings_; }
    std::size_t left_out() const { return errors_ + warnings_ - kept_.size(); }

private:
    std::size_t cap_;
    std::vector<Diagnostic> kept_;
    std::size_t errors_ = 0;
    std::size_t warnings_ = 0;
};

/// The warning with which a command gives up at `line`, once it has found the usual cap of errors.
inline Diagnostic stopped_after(std::size_t errors, std::string_view file, std::size_t line) {
    return diagnose(Line::in(file),
                    {"stopped after " + std::to_string(errors) + " errors, at line " + std::to_string(line)},
                    Severity::warning);
}

}  // namespace arcpost
