#include "ui/charts/chart_card.h"

#include "ui/charts/chart_view.h"
#include "ui/theme/text.h"

#include <QHBoxLayout>
#include <QMenu>
#include <QToolButton>

namespace kktlab::ui {

ChartCard::ChartCard(Workbench& bench, const ChartKind& kind)
    : m_view(new ChartView(bench, kind, false)), m_title(toolButton("", "Choose a chart", "title")),
      m_scale(toolButton("", "Switch between a logarithmic and a linear scale", "quiet")),
      m_refresher(bench, *this, [this] { refresh(); }) {
    auto* menu = new QMenu(this);
    menu->setToolTipsVisible(true);
    for (const ChartKind& other : chartKinds())
        menu->addAction(qt(other.title), this, [this, &other] { setKind(other); })
            ->setToolTip(plainTip(qt(other.help)));
    m_title->setMenu(menu);
    m_title->setMinimumWidth(20);
    connect(m_scale, &QToolButton::clicked, this, [this] {
        m_view->setLogarithmic(!m_view->isLogarithmic());
        refresh();
    });
    header().addWidget(m_title);
    header().addStretch();
    header().addWidget(m_scale);
    column().setSpacing(0);
    column().setContentsMargins(8, 3, 6, 4);
    addPage(m_view, "chart", {});
    m_refresher.on(bench.timeline, &Timeline::moved);
}

void ChartCard::setKind(const ChartKind& kind) {
    if (&kind != &m_view->kind()) m_view->setKind(kind);
    refresh();
}

const ChartKind& ChartCard::kind() const {
    return m_view->kind();
}

void ChartCard::resizeEvent(QResizeEvent* /*event*/) {
    refresh();
}

void ChartCard::refresh() {
    m_scale->setText(m_view->isLogarithmic() ? "log" : "linear");
    const int room =
        (width() - m_scale->sizeHint().width() - 2 * fontMetrics().height()) * 95 / 100;
    m_title->setText(plainLabel(fontMetrics().elidedText(m_view->title(), Qt::ElideRight, room)) +
                     " ▾");
    m_title->setToolTip(plainTip(qt(kind().help)));
}

} // namespace kktlab::ui
