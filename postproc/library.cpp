#include <arcpost/arcpost.hpp>

#include "geometry/arc_cubics.hpp"
#include "parser/move.hpp"
#include "postproc/convert/convert.hpp"
#include "postproc/report/json_report.hpp"
#include "postproc/verify/verify.hpp"

namespace arcpost {
namespace {

ConvertOptions internal(const Options& options) {
    ConvertOptions result;
    result.tolerance = options.tolerance;
    if (!options.dialect.empty()) result.dialect = &dialect_named(options.dialect);
    if (!options.target.empty()) result.target = &dialect_named(options.target);
    if (!options.start.empty()) set_start(options.start, result.reading);
    result.ideal_curves = options.ideal_curves;
    if (!options.to.empty()) result.to = choose(form_names, options.to, "to");
    result.method = choose(method_names, options.method, "method");
    result.side = choose(side_names, options.side, "side");
    result.keep_unconvertible = options.keep_unconvertible;
    result.expand = options.expand;
    result.jobs = options.jobs;
    return result;
}

std::vector<Message> messages_of(const Diagnostics& diagnostics) {
    std::vector<Message> messages;
    for (const Diagnostic& item : diagnostics.kept())
        messages.push_back({item.severity == Severity::error, item.line, to_text(item)});
    return messages;
}

Arc internal(const CircularArc& arc, double tolerance) {
    const Vec2 centre{arc.center.x, arc.center.y};
    const Vec2 from{arc.from.x, arc.from.y};
    const Vec2 to{arc.to.x, arc.to.y};
    const auto usable = [&](Vec2 end) {
        return length(end - centre) > 0 && length(end - centre) <= max_magnitude;
    };
    if (!usable(from) || !usable(to)) throw UsageError("the arc's radius must be above 0 and at most 1e9");
    if (!(tolerance > 0)) throw UsageError("the tolerance must be above 0");
    return Arc::between(Plane::xy, lift(Plane::xy, from, 0), lift(Plane::xy, to, 0), centre,
                        sweep_between(from - centre, to - centre, arc.clockwise));
}

void require_few_enough(std::size_t pieces) {
    if (pieces > max_pieces) throw UsageError("the tolerance is too fine for this arc");
}

Point external(Vec3 point) { return {point.x, point.y}; }

}  // namespace

Conversion convert(std::istream& input, std::ostream& output, const Options& options) {
    const ConvertResult result = convert_program({input, "input"}, output, internal(options));
    const Tally& tally = result.tally;
    return {result.ok(), tally.arcs_read + tally.splines_read,
            tally.lines_written + tally.cubics_written + tally.arcs_written, tally.worst_deviation,
            messages_of(result.diagnostics)};
}

Verification verify(std::istream& original, std::istream& converted, const Options& options) {
    const VerifyResult result =
        verify_programs({original, "original"}, {converted, "converted"}, internal(options));
    Verification verification{result.within_tolerance(), result.max_deviation,
                              result.worst.empty() ? 0 : result.worst.front().original.number,
                              messages_of(result.faults), to_json(result)};
    for (const Finding& finding : result.findings)
        verification.messages.push_back({true, finding.original.number, finding.message});
    return verification;
}

std::vector<CubicBezier> arc_to_cubics(const CircularArc& arc, double tolerance, const std::string& method) {
    const Arc curve = internal(arc, tolerance);
    const CubicPlan plan = plan_cubics(curve, {tolerance}, choose(method_names, method, "method"));
    require_few_enough(plan.count);
    std::vector<CubicBezier> cubics;
    for_each_cubic(curve, plan, [&](const Cubic& piece, double /*u*/) {
        cubics.push_back({cubics.empty() ? arc.from : cubics.back().p3, external(piece.p1),
                          external(piece.p2), external(piece.p3)});
    });
    cubics.back().p3 = arc.to;
    return cubics;
}

std::vector<Point> arc_to_chords(const CircularArc& arc, double tolerance, const std::string& side) {
    const Arc curve = internal(arc, tolerance);
    const ChordPlan plan = plan_chords(curve, {tolerance}, choose(side_names, side, "side"));
    require_few_enough(plan.count);
    std::vector<Point> vertices{arc.from};
    for_each_inner_vertex(curve, plan,
                          [&](Vec3 vertex, double /*u*/) { vertices.push_back(external(vertex)); });
    vertices.push_back(arc.to);
    return vertices;
}

}  // namespace arcpost
