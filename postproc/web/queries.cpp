// What JavaScript asks of the core besides running a command.

#include <arcpost/arcpost.hpp>
#include <nlohmann/json.hpp>
#include <sstream>

#include "postproc/options/option_values.hpp"

namespace arcpost {
namespace {

using Json = nlohmann::json;

Json point_of(Point point) { return {{"x", point.x}, {"y", point.y}}; }

CircularArc arc_of(const Json& arc) {
    const auto point = [&](const char* name) { return Point{arc.at(name).at("x"), arc.at(name).at("y")}; };
    return {point("from"), point("to"), point("center"), arc.value("clockwise", false)};
}

Json answer(const Json& query) {
    const std::string about = query.at("about");
    Json list = Json::array();
    if (about == "options") {
        for (const OptionInfo& option : options_of(query.at("command"))) {
            list.push_back({{"name", option.name},
                            {"value", option.value},
                            {"help", option.help},
                            {"choices", option.choices},
                            {"repeats", option.repeats}});
        }
    } else if (about == "profile") {
        std::istringstream profile(query.at("text").get<std::string>());
        for (const auto& [name, value] : read_profile(profile, "the profile"))
            list.push_back(Json::array({name, value}));
    } else if (about == "cubics") {
        for (const CubicBezier& cubic :
             arc_to_cubics(arc_of(query.at("arc")), query.at("tolerance"), query.at("method")))
            list.push_back({{"p0", point_of(cubic.p0)},
                            {"p1", point_of(cubic.p1)},
                            {"p2", point_of(cubic.p2)},
                            {"p3", point_of(cubic.p3)}});
    } else {
        for (const Point point :
             arc_to_chords(arc_of(query.at("arc")), query.at("tolerance"), query.at("side")))
            list.push_back(point_of(point));
    }
    return list;
}

}  // namespace
}  // namespace arcpost

/// Takes JSON, and returns JSON with a `list` or an `error`, valid until the next call.
extern "C" [[gnu::visibility("default")]] const char* arcpost_query(const char* query) {
    using arcpost::Json;
    static std::string reply;
    Json result;
    try {
        result["list"] = arcpost::answer(Json::parse(query));
    } catch (const std::exception& error) {
        result = {{"error", error.what()}};
    }
    reply = result.dump(-1, ' ', false, Json::error_handler_t::replace);
    return reply.c_str();
}
