#include "../files/reading.hpp"
#include "../fit/frames.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/diagnostic.hpp>
#include <lenz/loss.hpp>
#include <lenz/noise.hpp>
#include <lenz/parametrization.hpp>
#include <lenz/runner/pipeline.hpp>
#include <lenz/runner/study.hpp>
#include <lenz/sensitivity.hpp>
#include <lenz/transform.hpp>
#include <lenz/writer.hpp>

namespace lenz {
namespace {

Option levelOption(const std::string& name, const std::string& help) {
    const auto part = [](const char* partName, const char* partHelp) {
        return option::number(partName, "", partHelp).atLeast(0).byDefault(0);
    };
    return option::either(name, help + " A number is the relative part. The parts add in quadrature.",
                          {option::number(name, "", "").atLeast(0),
                           option::object(name, "",
                                          {part("relative", "A fraction of each value's modulus."),
                                           part("absolute", "In the data's unit."),
                                           part("of_rms", "A fraction of the root mean square of all values.")})})
        .optional();
}

Option valuesOption() {
    return option::number("values", "", "Parameters by name. One number fills a whole block.").oneOrList().map();
}

Option useOption() {
    return option::component("use", "The part of the data to compare; by default, all that the file holds.",
                             Transform::kind)
        .optional();
}

Option dataOption() {
    return option::object(
        "data", "What the methods fit.",
        {option::choice("type", "By default \"file\" if a file is named, and otherwise \"simulate\".",
                        {"file", "simulate", "target"})
             .optional(),
         option::path("file", "The measurements.").optional(), formatOption(), orderOption(),
         frameOption("frame", "Which of the file's frames."),
         option::either("reference", "A frame of the background: a file, or true to simulate it.",
                        {option::path("reference", ""), option::boolean("reference", "")})
             .optional(),
         frameOption("reference_frame", "Which of the reference's frames, or without a reference of the file's."),
         option::either("high_reference", "A second frame, with the model in its high state, to normalize by.",
                        {option::path("high_reference", ""), option::boolean("high_reference", "")})
             .optional(),
         frameOption("high_reference_frame", "Which of its frames."),
         option::component("change", "How the data relate to the reference.", Transform::kind).optional(), useOption(),
         levelOption("error", "The standard deviation of each real and imaginary part, in place of the file's."),
         levelOption("noise", "The Gaussian noise on simulated data; by default, the error."),
         option::integer("seed", "Of the noise.").atLeast(0).byDefault(1),
         option::component("mesh", "A mesh to simulate on, in place of the pipeline's.", MeshSource::kind).optional(),
         option::component("model", "A model to simulate with, in place of the pipeline's.", ForwardModel::kind)
             .optional()});
}

Option methodOption() {
    const Option start =
        option::either("start", "An earlier method's name, or values. Of several, the best fit is kept.",
                       {option::text("start", ""), valuesOption()});
    return option::object(
        "methods", "The reconstructions, run in order on the same data.",
        {option::text("name", "Names its folder of results; by default, the algorithm's type.").optional(),
         option::component("algorithm", "The inverse algorithm.", Algorithm::kind),
         option::component("regularizer", "The penalty on the image; by default, none.", Regularizer::kind).optional(),
         option::either("prior",
                        "Where the penalty is least: an earlier method's name, or values. By default, the background.",
                        {option::text("prior", ""), valuesOption()})
             .optional(),
         option::component("loss", "A robust misfit; by default, least squares.", Loss::kind).optional(),
         option::component("noise_model", "By default, independent errors as stated.", NoiseModel::kind).optional(),
         option::component("sensitivity", "By default, the best that the model allows.", Sensitivity::kind).optional(),
         option::component("parametrization", "Of the image; by default, the model's choice.", Parametrization::kind)
             .optional(),
         option::text("estimate", "The parameters to estimate; by default, the model's choice.").list().optional(),
         option::number("bounds", "", "[lowest, highest] for parameters by name.").list(2, 2).map().optional(),
         start.oneOrList().optional(),
         option::choice("fit", "The change from the reference (the default if there is one), or one frame alone.",
                        {"change", "data", "reference"})
             .optional(),
         useOption()});
}

} // namespace

Option Pipeline::declaration() {
    return option::object(
        "pipeline", "A problem, its data, and the methods that solve it.",
        {option::integer("lenz", "The version of the pipeline format.").between(1, 1),
         option::text("$schema", "For editors: where the output of `lenz schema` lies.").optional(),
         option::text("title", "Heads the report; by default, the file's name.").optional(),
         option::component("mesh", "Where the model's mesh comes from, if it needs one.", MeshSource::kind).optional(),
         option::component("model", "The physics.", ForwardModel::kind),
         option::object(
             "truth", "What simulation uses and results are scored against.",
             {option::any("inclusions", "Shapes, each with a material.").optional(), valuesOption().optional()})
             .optional(),
         dataOption().withDefaults(), methodOption().list(0).optional(), Study::declaration(),
         option::object(
             "output", "What is written.",
             {option::integer("raster", "Also write each image as a square of so many pixels a side.")
                  .between(2, 8192)
                  .optional(),
              option::component("diagnostics", "Run on each method's result, or on a simulation.", Diagnostic::kind)
                  .list(0)
                  .optional(),
              option::component("writers", "By default, all.", Writer::kind).list().optional()})
             .withDefaults()});
}

} // namespace lenz
