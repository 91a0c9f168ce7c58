#include "ui/export/standalone_views.h"

#include "ui/charts/chart_view.h"
#include "ui/panels/panel_kinds.h"
#include "ui/theme/text.h"

#include <QHeaderView>
#include <QScrollBar>

namespace kktlab::ui {

QStringList standaloneViewNames() {
    QStringList names;
    for (const ChartKind& kind : chartKinds())
        names << qt(kind.name);
    for (const PanelKind& kind : panelKinds())
        names << qt(kind.name);
    return names;
}

std::unique_ptr<QWidget> makeView(Workbench& bench, const QString& name, QSize size) {
    std::unique_ptr<QWidget> view;
    if (const ChartKind* kind = findChart(name.toStdString()))
        view = std::make_unique<ChartView>(bench, *kind, true);
    if (const PanelKind* kind = findPanel(name.toStdString())) view = kind->make(bench);
    if (!view) return nullptr;
    view->setBackgroundRole(QPalette::Base);
    view->setAutoFillBackground(true);
    view->setAttribute(Qt::WA_DontShowOnScreen);
    view->resize(size);
    view->show();
    return view;
}

void fitToContents(QWidget& panel, const Workbench& bench) {
    QList<QAbstractScrollArea*> areas = panel.findChildren<QAbstractScrollArea*>();
    if (auto* own = qobject_cast<QAbstractScrollArea*>(&panel)) areas << own;
    const auto scrolls = [&areas](QScrollBar* (QAbstractScrollArea::*bar)() const) {
        return std::ranges::any_of(areas, [bar](const QAbstractScrollArea* area) {
            return qobject_cast<const QHeaderView*>(area) == nullptr &&
                   (area->*bar)()->maximum() > 0;
        });
    };
    constexpr int longest = 4000;
    QSize size(panel.width(), bench.theme().px(80));
    for (QSize last; size != last;) {
        last = size;
        panel.resize(size);
        bench.activity.settle();
        if (scrolls(&QAbstractScrollArea::horizontalScrollBar))
            size.setWidth(std::min(size.width() * 11 / 10, longest));
        if (scrolls(&QAbstractScrollArea::verticalScrollBar))
            size.setHeight(std::min(size.height() * 11 / 10, longest));
    }
}

} // namespace kktlab::ui
