#include "ui/window/exports.h"

#include "solver/report/json.h"
#include "ui/charts/chart_view.h"
#include "ui/document/storage.h"
#include "ui/export/animation.h"
#include "ui/export/pictures.h"
#include "ui/export/standalone_views.h"
#include "ui/export/table_text.h"
#include "ui/landscape/landscape_card.h"
#include "ui/panels/panel_kinds.h"
#include "ui/panels/tables.h"
#include "ui/theme/text.h"
#include "ui/window/dialogs.h"

#include <QClipboard>
#include <QFileInfo>
#include <QGuiApplication>
#include <QMenu>
#include <QProgressDialog>
#include <QScopedValueRollback>

namespace kktlab::ui {
namespace {

/// Sharp enough for a slide.
constexpr double exportRatio = 2;

QString titleOf(const QString& view) {
    if (const ChartKind* kind = findChart(view.toStdString())) return qt(kind->title);
    if (const PanelKind* kind = findPanel(view.toStdString())) return qt(kind->title);
    return view.left(1).toUpper() + view.mid(1);
}

} // namespace

void Exports::addViewActions(QMenu& menu, void (Exports::*act)(const QString&),
                             const QKeySequence& landscapeKey) {
    for (const QString& name : QStringList{"landscape", "window"} + standaloneViewNames()) {
        if (name == qt(chartKinds().front().name) || name == qt(panelKinds().front().name))
            menu.addSeparator();
        menu.addAction(titleOf(name), name == "landscape" ? landscapeKey : QKeySequence(), this,
                       [this, act, name] { (this->*act)(name); });
    }
}

void Exports::addExportActions(QMenu& menu) {
    addViewActions(*menu.addMenu("Export a &picture"), &Exports::exportPicture,
                   Qt::CTRL | Qt::Key_E);
    addViewActions(*menu.addMenu("Export an ani&mation"), &Exports::exportAnimation, {});
    QMenu& run = *menu.addMenu("Export the r&un");
    run.addAction("Table as &CSV…", this, [this] { exportRun("csv", "CSV table (*.csv)"); });
    run.addAction("Table as &LaTeX…", this, [this] { exportRun("tex", "LaTeX table (*.tex)"); });
    run.addAction("Trace as &JSON…", this, [this] { exportRun("json", "JSON (*.json)"); });
}

void Exports::addCopyActions(QMenu& menu) {
    addViewActions(*menu.addMenu("Copy a p&icture"), &Exports::copyPicture,
                   Qt::CTRL | Qt::SHIFT | Qt::Key_C);
}

QString Exports::suggestion(const QString& what, const QString& ending) const {
    const QString stem = m_bench.document.path().isEmpty()
                             ? m_bench.document.name()
                             : QFileInfo(m_bench.document.path()).completeBaseName();
    return QString("%1 %2.%3").arg(stem, what, ending).replace('/', '-');
}

void Exports::write(const QString& path, const QByteArray& bytes) {
    if (bytes.isEmpty())
        complain(&m_workspace, "The export failed.", noMemoryForPicture);
    else if (const std::optional<QString> error = saveAtomically(path, bytes))
        complain(&m_workspace, "The export failed.", *error);
    else
        Q_EMIT m_bench.notice("Wrote " + QFileInfo(path).fileName() + ".");
}

bool Exports::refusesBrokenText() const {
    if (m_bench.session.error())
        Q_EMIT m_bench.notice(
            "Mend the error in the text first: the views still show the last good one.");
    return m_bench.session.error().has_value();
}

void Exports::withView(const QString& name, const std::function<void(QWidget&)>& use) {
    // The window takes input until the dialog appears.
    if (m_waiting) return;
    const QScopedValueRollback guard(m_waiting, true);
    const int failures = m_bench.activity.failures();
    const std::unique_ptr<QWidget> own =
        makeView(m_bench, name, QSize(m_bench.theme().px(640), m_bench.theme().px(400)));
    if (auto* chart = dynamic_cast<ChartView*>(own.get()))
        for (const QChartView* shown : m_workspace.findChildren<QChartView*>())
            if (const auto* twin = dynamic_cast<const ChartView*>(shown);
                &twin->kind() == &chart->kind())
                chart->setLogarithmic(twin->isLogarithmic());
    Landscape& landscape = m_workspace.landscapeCard().landscape();
    landscape.setExportRatio(exportRatio);
    QProgressDialog waiting("Waiting for the picture to be finished…", "Cancel", 0, 0,
                            &m_workspace);
    waiting.setWindowModality(Qt::WindowModal);
    waiting.setMinimumDuration(400);
    waiting.setValue(0);
    m_bench.activity.settle([&waiting] { return waiting.wasCanceled(); });
    bool cancelled = waiting.wasCanceled();
    waiting.reset();
    cancelled = cancelled || (name != "window" && refusesBrokenText());
    if (!cancelled && m_bench.activity.failures() > failures) {
        complain(&m_workspace, "The export failed.", noMemoryForPicture);
        cancelled = true;
    }
    if (own && !cancelled && findChart(name.toStdString()) == nullptr) fitToContents(*own, m_bench);
    QWidget& inPlace = name == "window" ? static_cast<QWidget&>(m_workspace) : landscape;
    if (!cancelled) use(own ? *own : inPlace);
    landscape.setExportRatio(1);
}

void Exports::exportPicture(const QString& name) {
    if (name != "window" && refusesBrokenText()) return;
    const QString path =
        askWhereToSave(&m_workspace, "Export a picture", suggestion(name, "png"),
                       {"PNG image (*.png)", "SVG drawing (*.svg)", "PDF document (*.pdf)"});
    if (path.isEmpty()) return;
    const QString format = QFileInfo(path).suffix().toLower();
    if (!QStringList{"png", "svg", "pdf"}.contains(format)) {
        complain(&m_workspace, "The export failed.", "The name must end in .png, .svg or .pdf.");
        return;
    }
    withView(name, [&](QWidget& view) {
        write(path, pictureOf(view, format, m_bench.document.name(), exportRatio));
    });
}

void Exports::copyPicture(const QString& name) {
    withView(name, [this](QWidget& view) {
        const QImage image = imageOf(view, exportRatio);
        if (!image.isNull()) QGuiApplication::clipboard()->setImage(image);
        Q_EMIT m_bench.notice(image.isNull() ? noMemoryForPicture
                                             : "The picture is on the clipboard.");
    });
}

void Exports::exportAnimation(const QString& name) {
    if (name != "window" && refusesBrokenText()) return;
    const QString path = askWhereToSave(&m_workspace, "Export an animation",
                                        suggestion(name, "gif"), {"Animated GIF (*.gif)"});
    if (path.isEmpty()) return;
    withView(name, [&](QWidget& view) {
        QProgressDialog progress("Drawing the frames…", "Cancel", 0, 1, &m_workspace);
        progress.setWindowModality(Qt::WindowModal);
        progress.setMinimumDuration(0);
        const std::optional<QByteArray> gif =
            animationOf(m_bench, view, [&progress](int done, int count) {
                progress.setMaximum(count);
                if (progress.value() != done && !progress.wasCanceled()) progress.setValue(done);
                return !progress.wasCanceled();
            });
        progress.reset();
        if (gif) write(path, *gif);
    });
}

void Exports::exportRun(const QString& format, const QString& filter) {
    const auto finishedRun = [this]() -> const RunState* {
        const RunState* run = m_bench.timeline.focusedRun();
        return run != nullptr && run->result && run->result->x.size() > 0 ? run : nullptr;
    };
    if (refusesBrokenText()) return;
    const auto isCurrent = [&] {
        return finishedRun() != nullptr && m_bench.study()->text == m_bench.document.text();
    };
    if (!isCurrent()) {
        Q_EMIT m_bench.notice("There is no finished run to export.");
        return;
    }
    const QString path =
        askWhereToSave(&m_workspace, "Export " + finishedRun()->label,
                       suggestion(qt(finishedRun()->spec.method->name), format), {filter});
    const RunState* run = finishedRun();
    if (path.isEmpty() || !isCurrent() || !run->result) return;
    const solver::Problem& problem = *m_bench.study()->problem;
    if (format == "json")
        write(path, QByteArray::fromStdString(
                        solver::resultAsJson(m_bench.document.name().toStdString(), problem,
                                             *run->spec.method, *run->result, &run->trace) +
                        "\n"));
    else
        write(path, format == "csv" ? csvOf(stepTable(problem, finishedRun, true))
                                    : latexOf(stepTable(problem, finishedRun, false)));
}

} // namespace kktlab::ui
