#include <lenz/norms.hpp>
#include <lenz/registry.hpp>
#include <lenz/regularizer.hpp>

namespace lenz {
namespace {

/// Σ share · R. A term's "weight" is its share, and the sum's own weight scales them all.
class Sum final : public Regularizer, public HasNorms {
public:
    Sum(const Options& options, const Context& context) {
        for (const Options& term : options["terms"].items()) {
            if (term["weight"].isText()) throw term["weight"].error("must be a number. Give a rule to the sum itself.");
            terms_.push_back({term["weight"].numberOr(1), context.registry.create<Regularizer>(term, context)});
        }
    }

    Penalty evaluate(ConstVectorView deviation) const override {
        Penalty total{0, Vector::Zero(deviation.size()), SparseMatrix(deviation.size(), deviation.size())};
        for (const auto& [share, regularizer] : terms_) {
            const Penalty part = regularizer->evaluate(deviation);
            total.value += share * part.value;
            total.gradient += share * part.gradient;
            total.curvature += share * part.curvature;
        }
        return total;
    }

    std::vector<NormSum> norms() const override {
        std::vector<NormSum> all;
        for (const auto& [share, regularizer] : terms_) {
            for (const NormSum& sum : normsOf(*regularizer))
                all.push_back({share * sum.map, sum.groups, share * sum.smoothing});
        }
        return all;
    }

private:
    struct Term {
        double share;
        std::shared_ptr<const Regularizer> regularizer;
    };

    std::vector<Term> terms_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Regularizer, Sum>(
        "sum", "Several regularizers at once.",
        {option::component("terms", "The weight of each is its share, by default 1.", Regularizer::kind).list()});
}

} // namespace lenz
