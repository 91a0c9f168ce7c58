#include "ui/widgets/text_page.h"

#include <QPointer>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextTable>

namespace kktlab::ui {

TextPage::TextPage(QWidget* parent) : QTextBrowser(parent) {
    setOpenLinks(false);
    setFrameShape(QFrame::NoFrame);
    setMinimumSize(40, 30);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    document()->setDocumentMargin(2);
}

void TextPage::showHtml(const QString& html) {
    if (std::exchange(m_html, html) == html) return;
    const int place = verticalScrollBar()->value();
    setHtml(html);
    verticalScrollBar()->setValue(place);
}

void TextPage::showMarkdown(const QString& markdown) {
    m_html.clear();
    QTextDocument parsed;
    parsed.setDefaultFont(font());
    parsed.setMarkdown(markdown,
                       {QTextDocument::MarkdownDialectGitHub, QTextDocument::MarkdownNoHTML});
    // Qt would read an image from the disk even when `loadResource` gives it none.
    for (QTextCursor image = parsed.find(QString(QChar::ObjectReplacementCharacter));
         !image.isNull(); image = parsed.find(QString(QChar::ObjectReplacementCharacter), image))
        image.removeSelectedText();
    for (QTextBlock block = parsed.begin(); block.isValid(); block = block.next()) {
        QTextBlockFormat format = block.blockFormat();
        if (QTextTable* table = QTextCursor(block).currentTable()) {
            QTextTableFormat look = table->format();
            look.setBorderCollapse(true);
            look.setBorder(1);
            look.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
            look.setBorderBrush(palette().mid());
            look.setCellPadding(4);
            look.setBottomMargin(fontMetrics().height() / 2.0);
            table->setFormat(look);
            continue;
        }
        if (format.nonBreakableLines() && block.next().blockFormat().nonBreakableLines()) continue;
        format.setTopMargin(format.headingLevel() > 0 && block != parsed.begin()
                                ? fontMetrics().height() / 2.0
                                : 0);
        format.setBottomMargin(fontMetrics().height() / (block.textList() != nullptr ? 4.0 : 2.0));
        format.setLineHeight(108, QTextBlockFormat::ProportionalHeight);
        QTextCursor(block).setBlockFormat(format);
    }
    QTextDocument* shown = parsed.clone(this);
    shown->setDocumentMargin(2);
    const QPointer<QTextDocument> old = document()->parent() == this ? document() : nullptr;
    setDocument(shown);
    delete old;
}

} // namespace kktlab::ui
