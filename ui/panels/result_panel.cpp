#include "ui/panels/result_panel.h"

#include "solver/problem/wording.h"
#include "solver/report/summary.h"
#include "ui/theme/text.h"

namespace kktlab::ui {
namespace {

QString line(const QString& html) {
    return "<p style='margin:0 0 3px 0'>" + html + "</p>";
}

QString headlineHtml(const solver::Problem& problem, const solver::Result& result,
                     const Theme& theme) {
    const bool good = result.verdict.isMinimum();
    const bool decided = result.verdict.finding != solver::Finding::Unknown;
    const QColor notGood = decided ? theme.warning() : theme.bad();
    const QString text = escaped(solver::resultHeadline(problem, result)).replace('-', u'−');
    return coloured("<b>" + QString(good ? "✓ " : "") + text + "</b>",
                    good ? theme.good() : notGood);
}

/// `finder` names the runs that found it, if others did not.
QString findingHtml(const solver::Problem& problem, const solver::Result& result,
                    const Theme& theme, const QString& finder = {}) {
    QString html = line(headlineHtml(problem, result, theme) + finder);
    if (!result.verdict.isMinimum())
        return html + line(escaped(result.verdict.finding == solver::Finding::Unknown
                                       ? result.message()
                                       : result.verdict.reason));
    html += line(escaped(solver::answerInWords(problem, result.x))
                     .replace("= -", "= −")
                     .replace(" = ", "&nbsp;=&nbsp;")
                     .replace(" ≈ ", "&nbsp;≈&nbsp;"));
    if (const std::string binding = solver::bindingInWords(problem, result.verdict);
        !binding.empty())
        html += line(escaped(binding));
    return html;
}

struct RunsHtml {
    QString agreeing;
    QString others;
    QStringList finders;
};

/// Each run in a few words, with its own finding if that is not the one shown above.
RunsHtml runsHtml(const Study& study, const solver::Result& shown, const Theme& theme) {
    QStringList agreeing;
    QStringList finders;
    QString others;
    for (const RunState& run : study.runs) {
        const QString name =
            coloured("<b>" + run.label.toHtmlEscaped() + "</b>", theme.runColour(run.style));
        if (!run.result) {
            others += line(
                name + QString(" is at step %1…").arg(std::max<Index>(run.trace.size() - 1, 0)));
            continue;
        }
        const solver::Result& result = *run.result;
        const QString steps = qt(solver::stepsInWords(result.iterations)).replace(' ', "&nbsp;");
        const bool sameKind = result.verdict.finding == shown.verdict.finding;
        const bool samePlace =
            sameKind && result.verdict.isMinimum() &&
            solver::maxNorm(result.x - shown.x) <= 1e-2 * std::max(1.0, solver::maxNorm(shown.x));
        if (&result == &shown || samePlace ||
            (sameKind && !result.verdict.isMinimum() &&
             result.verdict.finding != solver::Finding::Unknown)) {
            agreeing << name + "&nbsp;" + steps;
            finders << name;
            continue;
        }
        const std::string detail =
            result.verdict.isMinimum()
                ? "At " + solver::answerInWords(*study.problem, result.x, 3) + "."
                : result.stopMessage;
        others += line(
            QString("%1 %2: %3. %4")
                .arg(name, steps, headlineHtml(*study.problem, result, theme), escaped(detail)));
    }
    return {agreeing.isEmpty() ? "" : line(agreeing.join(" &nbsp;·&nbsp; ")), others, finders};
}

const solver::Result* mostTelling(const Study& study) {
    if (const RunState* best = study.bestRun(); best != nullptr && best->result)
        return &*best->result;
    const solver::Result* found = nullptr;
    for (const RunState& run : study.runs)
        if (run.result &&
            (found == nullptr || run.result->verdict.finding < found->verdict.finding))
            found = &*run.result;
    return found;
}

} // namespace

ResultPanel::ResultPanel(Workbench& bench, QWidget* parent)
    : TextPage(parent), m_bench(bench), m_refresher(bench, *this, [this] { refresh(); }) {
    setFocusPolicy(Qt::TabFocus);
    m_refresher.on(bench.details, &Details::arrived);
    connect(this, &QTextBrowser::anchorClicked, this, [this] {
        m_bench.changeRuns(
            [](std::vector<solver::RunSpec>& runs) { runs.push_back({&solver::defaultMethod()}); });
    });
}

void ResultPanel::refresh() {
    const Theme& theme = m_bench.theme();
    const Study* study = m_bench.study();
    if (const std::optional<parser::Diagnostic>& error = m_bench.session.error()) {
        showHtml(
            line(coloured(
                QString("<b>Line %1, column %2</b>").arg(error->span.line).arg(error->span.column),
                theme.bad())) +
            line(escaped(error->message)));
        return;
    }
    if (study == nullptr) {
        showHtml({});
        return;
    }
    const solver::Result* shown = mostTelling(*study);
    const RunsHtml runs = runsHtml(*study, shown != nullptr ? *shown : solver::Result{}, theme);
    const QString finder = runs.others.isEmpty() || runs.finders.isEmpty() || study->isSolving()
                               ? ""
                               : " (only&nbsp;" + runs.finders.join(", ") + ")";
    QString html = (shown != nullptr ? findingHtml(*study->problem, *shown, theme, finder)
                                     : line("<b>Solving…</b>")) +
                   runs.others + runs.agreeing;
    if (const auto other = m_bench.details.secondOpinion(); other && shown != nullptr) {
        if (other->verdict.finding == shown->verdict.finding)
            html += line(coloured("The automatic method finds the same.", theme.muted()));
        else
            html = line("The runs shown do not get there, but the automatic method (<a "
                        "href='#'>show its run</a>) finds:") +
                   findingHtml(*study->problem, *other, theme) + "<hr>" + line("The runs shown:") +
                   html;
    }
    if (shown != nullptr && shown->verdict.isMinimum())
        html += line(coloured(escaped(shown->verdict.reason), theme.muted()));
    QString notes;
    for (const parser::Diagnostic& note : study->model->notes)
        notes += line(coloured(QString("Line %1: ").arg(note.span.line) + escaped(note.message),
                               theme.warning()));
    if (study->model->runs.size() > study->runs.size())
        notes += line(coloured("Only the first eight methods are run.", theme.warning()));
    // The text does not say so, and the steps depend on it.
    if (const solver::Derivatives kind = m_bench.session.derivatives();
        kind != solver::Derivatives::Symbolic)
        notes +=
            line(coloured("Derivatives by " +
                              escaped(solver::derivativeNames.at(static_cast<std::size_t>(kind))) +
                              " differences.",
                          theme.warning()));
    showHtml(notes + html);
}

} // namespace kktlab::ui
