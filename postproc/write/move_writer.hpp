#pragma once

#include <limits>
#include <stdexcept>

#include "geometry/arc_chords.hpp"
#include "geometry/curve.hpp"
#include "geometry/range.hpp"
#include "parser/dialect/dialect.hpp"
#include "postproc/write/output.hpp"
#include "postproc/write/passage.hpp"

namespace arcpost {

/// A move cannot be written within the limits.
struct WriteError : std::runtime_error {
    WriteError(const std::string& message, std::string remedy)
        : std::runtime_error(message), hint(std::move(remedy)) {}

    std::string hint;
};

/// Whom the moves are written for.
struct WriteStyle {
    const Dialect& target;
    bool points = false;           ///< a whole number gets a decimal point
    bool measures_pieces = false;  ///< keeps `shortest`
};

struct MoveCounts {
    std::size_t lines = 0;
    std::size_t cubics = 0;
    std::size_t arcs = 0;
};

/// Prints the pieces of one passage. Each takes `u`, the share of the passage done at its end; the piece with
/// u = 1 is the last, and ends on the source's own digits wherever it is told to end.
class MoveWriter {
public:
    MoveWriter(const Passage& passage, std::string_view layout_text, const WriteStyle& style, Output& output);

    void line(Vec3 to, double u);
    /// All chords of a plan but its last. The arc covers the curve from `share.low` to `share.high`.
    void inner_chords(const Arc& arc, const ChordPlan& plan, Range share);
    void cubic(const Cubic& piece, double u);
    /// `centre` must be as printed_centre gave it.
    void arc(Plane plane, Vec2 centre, bool clockwise, Vec3 to, double u);
    /// Of less than half a turn.
    void arc_by_radius(double radius, bool clockwise, Vec3 to, double u);

    const Passage& passage() const { return passage_; }
    /// Points as they read after printing.
    Vec3 position() const;
    Vec3 printed(Vec3 point, double u) const;
    Vec2 printed_centre(Plane plane, Vec2 centre) const;

    /// Decimals of an axis word, as it stands at the present position and as it would at `point`.
    int decimals_here(std::size_t axis) const;
    int decimals_at(std::size_t axis, Vec3 point, double u) const;
    int decimals_of(double millimetres) const;

    /// From now on, each line and arc is also added to `pieces`, as it reads after printing.
    void trace_into(std::vector<Curve>& pieces) { trace_ = &pieces; }

    /// The shortest piece before the last, in mm, if the style asks for it.
    double shortest() const { return shortest_; }
    const MoveCounts& counts() const { return counts_; }

private:
    struct Column {
        std::size_t axis;
        char letter;
        bool relative;
        int decimals;
        double origin;  ///< mm: the start if relative, else 0
        double counts_per_mm;
        std::int64_t count;  ///< as last printed, from the origin
    };

    std::string_view text_of(Span span) const {
        return {layout_text_.data() + span.begin, span.end - span.begin};
    }
    template <AxisSet Axes, bool Usual>
    void plain_chords(const Arc& arc, const ChordPlan& plan, Range share);
    template <bool Usual>
    static char* write_word(char* out, double value, Column& column, bool point);
    char* begin(char motion, double u);
    char* write_axes(char* out, Vec3 to, double u);
    char* write_last_axis(char* out, const Column& column) const;
    char* write_exact_end(char* out, const Column& column) const;
    char* write_length(char* out, char letter, double millimetres) const;
    char* write_feed(char* out, double u) const;
    void end(char* out, double u);
    void end_with_words(char* out, double u);
    void check_length(std::size_t size);
    double position_of(const Column& column) const {
        return column.origin + static_cast<double>(column.count) / column.counts_per_mm;
    }
    const Column* column_for(std::size_t axis) const;

    const Passage& passage_;
    std::string_view layout_text_;
    const Dialect& target_;
    bool measures_pieces_;
    MoveCounts counts_;
    Output& output_;
    bool point_;
    bool bare_;  ///< every piece is its numbers and a newline
    double counts_per_mm_;
    std::string_view margin_;
    std::string_view every_words_;
    std::string_view newline_;
    std::array<Column, axis_count> columns_;
    std::size_t column_count_ = 0;
    std::vector<Curve>* trace_ = nullptr;
    const char* line_start_ = nullptr;
    double done_ = 0;
    Vec3 previous_;
    Vec2 cubic_start_;  ///< as printed
    double shortest_ = std::numeric_limits<double>::infinity();
};

}  // namespace arcpost
