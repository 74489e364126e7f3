#include "postproc/verify/event.hpp"

#include <fmt/format.h>

namespace arcpost {

std::string difference(const Style& original, const Style& converted) {
    // A feed in inches is a rounded copy of one in millimetres.
    const double slack = original.inches == converted.inches ? 1e-7 : 3e-4;
    const auto same = [](double a, double b, double share) {
        return std::abs(a - b) <= share * std::abs(a) + 1e-7 || (std::isnan(a) && std::isnan(b));
    };
    if (original.rapid != converted.rapid)
        return original.rapid ? "a feed move stands for a rapid" : "a rapid stands for a feed move";
    if (original.slashed != converted.slashed)
        return "one move is under block delete (/) and the other is not";
    if (original.paced && !converted.paced) return "a G0 that kept to the feed rate now runs at full speed";
    if (original.paced && original.feed_mode != converted.feed_mode) {
        return fmt::format("the feed mode is {}, not {}", spell('G', converted.feed_mode),
                           spell('G', original.feed_mode));
    }
    if (original.paced && !same(original.feed, converted.feed, slack)) {
        return fmt::format("the feed rate is {}, not {} (in mm)", plain_number(converted.feed),
                           plain_number(original.feed));
    }
    if (!same(original.speed, converted.speed, 1e-7)) {
        return fmt::format("the spindle speed or laser power is S{}, not S{}", plain_number(converted.speed),
                           plain_number(original.speed));
    }
    return {};
}

}  // namespace arcpost
