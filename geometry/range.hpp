#pragma once

namespace arcpost {

struct Range {
    double low = 0;
    double high = 0;
};

}  // namespace arcpost
