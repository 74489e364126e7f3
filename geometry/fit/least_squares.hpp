#pragma once

#include <array>
#include <cstddef>

namespace arcpost {

/// A linear least-squares problem in four unknowns, by its normal equations.
class LeastSquares {
public:
    using Row = std::array<double, 4>;

    /// Asks that the unknowns times `row` sum to `value`.
    void add(const Row& row, double value, double weight = 1) {
        for (std::size_t i = 0; i < 4; ++i) {
            const double weighted = weight * row[i];
            for (std::size_t j = 0; j < 4; ++j) matrix_[i][j] += weighted * row[j];
            right_[i] += weighted * value;
        }
    }

    /// An unknown that no row uses comes out as 0.
    Row solve() const {
        auto matrix = matrix_;
        Row right = right_;
        for (std::size_t i = 0; i < 4; ++i) {
            matrix[i][i] += 1e-12;
            for (std::size_t below = i + 1; below < 4; ++below) {
                const double factor = matrix[below][i] / matrix[i][i];
                for (std::size_t j = i; j < 4; ++j) matrix[below][j] -= factor * matrix[i][j];
                right[below] -= factor * right[i];
            }
        }
        Row solution{};
        for (std::size_t i = 4; i-- > 0;) {
            for (std::size_t j = i + 1; j < 4; ++j) right[i] -= matrix[i][j] * solution[j];
            solution[i] = right[i] / matrix[i][i];
        }
        return solution;
    }

private:
    std::array<Row, 4> matrix_{};
    Row right_{};
};

}  // namespace arcpost
