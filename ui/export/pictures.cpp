#include "ui/export/pictures.h"

#include "ui/charts/chart_view.h"
#include "ui/editor/read_as.h"
#include "ui/panels/derivatives_panel.h"
#include "ui/panels/result_panel.h"
#include "ui/panels/step_panel.h"
#include "ui/panels/table_panel.h"
#include "ui/theme/text.h"

#include <QBuffer>
#include <QHeaderView>
#include <QPainter>
#include <QPdfWriter>
#include <QScrollBar>
#include <QSvgGenerator>

namespace kktlab::ui {
namespace {

template <class Panel>
std::unique_ptr<QWidget> makePanel(Workbench& bench) {
    return std::make_unique<Panel>(bench);
}

constexpr std::array<std::pair<std::string_view, std::unique_ptr<QWidget> (*)(Workbench&)>, 8>
    panels{{
        {"steps", makePanel<StepsPanel>},
        {"kkt", makePanel<KktPanel>},
        {"matrix", makePanel<MatrixPanel>},
        {"derivatives", makePanel<DerivativesPanel>},
        {"compare", makePanel<ComparePanel>},
        {"step", makePanel<StepPanel>},
        {"result", makePanel<ResultPanel>},
        {"read-as", makePanel<ReadAs>},
    }};

void paintView(QWidget& view, QPaintDevice& device) {
    QPainter painter(&device);
    if (auto* picture = dynamic_cast<Picture*>(&view))
        picture->paintPicture(painter);
    else
        view.render(&painter);
}

/// XML has no way to write a control character.
QString withoutControls(QString text) {
    return text.removeIf(
        [](QChar character) { return character.category() == QChar::Other_Control; });
}

} // namespace

QStringList standaloneViewNames() {
    QStringList names;
    for (const ChartKind& kind : chartKinds())
        names << qt(kind.name);
    for (const auto& panel : panels)
        names << qt(panel.first);
    return names;
}

std::unique_ptr<QWidget> makeView(Workbench& bench, const QString& name, QSize size) {
    std::unique_ptr<QWidget> view;
    if (const ChartKind* kind = findChart(name.toStdString()))
        view = std::make_unique<ChartView>(bench, *kind, true);
    for (const auto& [panelName, make] : panels)
        if (name == qt(panelName)) view = make(bench);
    if (!view) return nullptr;
    view->setBackgroundRole(QPalette::Base);
    view->setAutoFillBackground(true);
    view->setAttribute(Qt::WA_DontShowOnScreen);
    view->resize(size);
    view->show();
    return view;
}

QImage imageOf(QWidget& view, double ratio) {
    QImage image(view.size() * ratio, QImage::Format_RGB32);
    image.setDevicePixelRatio(ratio);
    image.fill(view.palette().base().color());
    paintView(view, image);
    return image;
}

QByteArray pictureOf(QWidget& view, const QString& format, const QString& title, double ratio) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (format == "svg") {
        QSvgGenerator svg;
        svg.setOutputDevice(&buffer);
        svg.setSize(view.size());
        svg.setViewBox(view.rect());
        svg.setResolution(view.logicalDpiY());
        // Qt 6.4 writes the title as it is given.
        svg.setTitle(QT_VERSION < QT_VERSION_CHECK(6, 5, 0) ? withoutControls(title).toHtmlEscaped()
                                                            : withoutControls(title));
        svg.setDescription("Made with KKT Lab");
        paintView(view, svg);
    } else if (format == "pdf") {
        QPdfWriter pdf(&buffer);
        pdf.setTitle(title);
        pdf.setCreator("KKT Lab");
        pdf.setResolution(view.logicalDpiY());
        pdf.setPageLayout({QPageSize(QSizeF(view.size()) / view.logicalDpiY(), QPageSize::Inch, {},
                                     QPageSize::ExactMatch),
                           QPageLayout::Portrait,
                           {}});
        paintView(view, pdf);
    } else {
        imageOf(view, ratio).save(&buffer, "png");
    }
    return buffer.data();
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
