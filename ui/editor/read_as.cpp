#include "ui/editor/read_as.h"

#include "parser/text/words.h"
#include "solver/problem/wording.h"
#include "ui/theme/text.h"

namespace kktlab::ui {
namespace {

constexpr std::size_t mostLines = 80;

void appendTo(std::vector<MathBox>& pieces, MathBox prefix, std::vector<MathBox> terms) {
    terms.front() = prefix.append(terms.front());
    pieces.insert(pieces.end(), terms.begin(), terms.end());
}

void appendChain(std::vector<MathBox>& pieces, const QString& before, const parser::Chain& chain,
                 Typesetter& setter) {
    const QString inequality = chain.relation == parser::Relation::AtMost ? " ≤ " : " ≥ ";
    const QString sign = chain.relation == parser::Relation::Equal ? " = " : inequality;
    for (std::size_t k = 0; k < chain.sides.size(); ++k)
        appendTo(pieces, setter.words(k > 0 ? sign : before), setter.terms(chain.sides[k]));
}

} // namespace

ReadAs::ReadAs(Workbench& bench, QWidget* parent)
    : FormulaView(parent), m_bench(bench), m_refresher(bench, *this, [this] { refresh(); }),
      m_reading(bench.activity, [this] { m_refresher.invalidate(); }) {}

void ReadAs::refresh() {
    const Study* study = m_bench.study();
    if (study == nullptr || m_bench.session.error()) {
        setLines({{study == nullptr && !m_bench.session.error()
                       ? ""
                       : "The text has an error, so there is no reading of it yet."}},
                 m_bench.theme());
        return;
    }
    const auto reading = m_reading.get(study->serial, [text = study->text](const std::stop_token&) {
        return parser::readAsWritten(text);
    });
    if (!reading) return;
    const parser::Model& model = reading->model;
    Typesetter setter(model.graph, reading->names, mathFont(m_bench.theme()));
    std::vector<Line> all;
    const std::vector<std::string> variables = model.variableNames();
    all.push_back({QString("%1 variable%2: %3")
                       .arg(variables.size())
                       .arg(variables.size() > 1 ? "s" : "",
                            qt(solver::listInWords(variables, variables.size())))});
    all.push_back({model.sense == solver::Sense::Maximize ? "maximize" : "minimize",
                   setter.terms(model.objective)});
    for (std::size_t k = 0; k < std::min(model.constraints.size(), mostLines); ++k) {
        const parser::ModelConstraint& constraint = model.constraints[k];
        all.push_back({qt(parser::shortened(study->problem->structure().constraints[k].name, 80))});
        appendChain(all.back().pieces, "", constraint.chain, setter);
        if (constraint.complement)
            appendChain(all.back().pieces, "  ⊥  ", *constraint.complement, setter);
    }
    for (std::size_t k = 0; k < std::min(reading->definitions.size(), mostLines); ++k) {
        all.push_back({k == 0 ? "where" : ""});
        appendTo(all.back().pieces,
                 setter.name(reading->definitions[k].name).append(setter.words(" = ")),
                 setter.terms(reading->definitions[k].value));
    }
    if (std::max(model.constraints.size(), reading->definitions.size()) > mostLines)
        all.push_back(
            {QString("Only the first %1 constraints and definitions are shown.").arg(mostLines)});
    setLines(std::move(all), m_bench.theme());
}

} // namespace kktlab::ui
