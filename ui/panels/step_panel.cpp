#include "ui/panels/step_panel.h"

#include "solver/report/explanation.h"
#include "ui/theme/text.h"

namespace kktlab::ui {
namespace {

QString paragraph(const QString& html) {
    return "<p style='margin:0 0 5px 0'>" + html + "</p>";
}

QString testHtml(const solver::TestResult& result, const Theme& theme) {
    const QString relation = result.passed() ? "≤" : ">";
    const QString sides =
        QString("%1 = %2 %3 %4")
            .arg(qt(result.test->left), number(result.left, 3), relation, number(result.right, 3));
    const bool namesRight = qt(result.test->right) != number(result.right, 3);
    const bool namesLeft = qt(result.test->left) != "0";
    const QString text = (namesLeft ? sides : "0 " + relation + " " + number(result.right, 3)) +
                         (namesRight ? " = " + qt(result.test->right) : "");
    return "<br>" +
           coloured(result.passed() ? "✓ " : "✗ ", result.passed() ? theme.good() : theme.bad()) +
           coloured(text.toHtmlEscaped(), theme.muted());
}

QString listingHtml(const solver::Step& step, const QColor& colour, const Theme& theme) {
    QString html = "<table width='100%' cellspacing='0' cellpadding='1' style='margin-top:6px'>";
    for (const solver::Line* line : step.method->listing) {
        const bool ran = std::ranges::count(step.lines, line) > 0;
        QString text = coloured(escaped(line->text), ran ? theme.text() : theme.faint());
        for (const solver::TestResult& result : step.tests)
            if (result.test->line == line) text += testHtml(result, theme);
        html +=
            QString(
                "<tr bgcolor='%1'><td width='%2' align='right'>%3&nbsp;&nbsp;</td><td>%4</td></tr>")
                .arg(blend(theme.card(), colour, ran ? 0.11 : 0).name(),
                     QString::number(theme.px(34)),
                     coloured(escaped(line->number), ran ? colour : theme.faint()), text);
    }
    return html + "</table>";
}

} // namespace

StepPanel::StepPanel(Workbench& bench, QWidget* parent)
    : TextPage(parent), m_bench(bench), m_refresher(bench, *this, [this] { refresh(); }) {
    setFocusPolicy(Qt::TabFocus);
    m_refresher.on(bench.timeline, &Timeline::moved);
}

void StepPanel::refresh() {
    const RunState* run = m_bench.timeline.focusedRun();
    if (run == nullptr) {
        showHtml({});
        return;
    }
    const Theme& theme = m_bench.theme();
    const Index index = run->clamped(m_bench.timeline.step());
    const solver::Step step = run->trace.step(index);
    const solver::Explanation explanation =
        solver::explainStep(*m_bench.study()->problem, run->trace, index);
    const QColor colour = theme.runColour(run->style);
    const QString inner =
        step.method != run->spec.method ? " with " + qt(step.method->shortTitle) : "";
    const QString heading =
        QString("Step %1 of %2%3: %4")
            .arg(QString::number(index), run->label, inner, qt(solver::stepKindInWords(step.kind)));

    QStringList sentences;
    for (const std::string& reason : explanation.reasons)
        sentences << escaped(reason);
    if (run->result && index == run->trace.size() - 1)
        sentences << "<b>The run ends here.</b> " + escaped(run->result->stopMessage);
    QString html = paragraph(coloured("<b>" + heading.toHtmlEscaped() + "</b>", colour)) +
                   paragraph(sentences.join(' '));
    if (!explanation.outside.empty())
        html += paragraph(coloured(escaped(explanation.outside), theme.warning()));
    html += listingHtml(step, colour, theme);
    for (const solver::Option* safeguard : step.safeguards)
        html += "<p style='margin:5px 0 0 0'>" +
                coloured("Safeguard <b>" + escaped(safeguard->name) +
                             "</b>: " + escaped(safeguard->whenActing),
                         theme.muted()) +
                "</p>";
    if (!step.method->letters.empty())
        html += "<p style='margin:5px 0 0 0'>" +
                coloured(escaped(step.method->letters), theme.muted()) + "</p>";
    showHtml(html);
}

} // namespace kktlab::ui
