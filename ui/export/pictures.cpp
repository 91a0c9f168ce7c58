#include "ui/export/pictures.h"

#include "ui/widgets/picture.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace kktlab::ui {
namespace {

void paintView(QWidget& view, QPaintDevice& device) {
    QPainter painter(&device);
    if (auto* picture = dynamic_cast<Picture*>(&view))
        picture->paintPicture(painter);
    else
        view.render(&painter);
}

/// XML has no way to write these, and a user's title or name may hold them.
QByteArray withoutControls(const QByteArray& xml) {
    return QString::fromUtf8(xml)
        .removeIf([](QChar character) {
            return (character < u' ' && character != u'\n' && character != u'\t') ||
                   character.unicode() >= 0xFFFE;
        })
        .toUtf8();
}

} // namespace

QImage imageOf(QWidget& view, double ratio) {
    QImage image(view.size() * ratio, QImage::Format_RGB32);
    if (image.isNull()) return image;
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
        svg.setTitle(QT_VERSION < QT_VERSION_CHECK(6, 5, 0) ? title.toHtmlEscaped() : title);
        svg.setDescription("Made with KKT Lab");
        paintView(view, svg);
        return withoutControls(buffer.data());
    }
    if (format == "pdf") {
        QPdfWriter pdf(&buffer);
        pdf.setTitle(title);
        pdf.setCreator("KKT Lab");
        pdf.setResolution(view.logicalDpiY());
        pdf.setPageLayout({QPageSize(QSizeF(view.size()) / view.logicalDpiY(), QPageSize::Inch, {},
                                     QPageSize::ExactMatch),
                           QPageLayout::Portrait,
                           {}});
        paintView(view, pdf);
    } else if (!imageOf(view, ratio).save(&buffer, "png")) {
        return {};
    }
    return buffer.data();
}

} // namespace kktlab::ui
