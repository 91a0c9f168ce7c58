#include "ui/document/document.h"

#include "ui/theme/text.h"

#include <QFileInfo>
#include <QPlainTextDocumentLayout>
#include <QScopedValueRollback>
#include <QTextCursor>

namespace kktlab::ui {
namespace {

QString rawText(const QTextDocument& document) {
    return document.toRawText()
        .replace(QChar::ParagraphSeparator, '\n')
        .replace(QChar::LineSeparator, '\n');
}

/// Of the beginning and the end that two texts have in common.
std::size_t sharedLength(const std::string& before, const std::string& after) {
    std::size_t tail = 0;
    while (tail < std::min(before.size(), after.size()) &&
           before[before.size() - 1 - tail] == after[after.size() - 1 - tail])
        ++tail;
    return tail + (std::ranges::mismatch(before, after).in1 - before.begin());
}

} // namespace

Document::Document() {
    m_text.setDocumentLayout(new QPlainTextDocumentLayout(&m_text));
    connect(&m_text, &QTextDocument::modificationChanged, this, &Document::stateChanged);
    connect(&m_text, &QTextDocument::contentsChanged, this, [this] {
        // Highlighting counts as a change too.
        std::string now = text();
        if (now == m_lastSeen) return;
        const bool isTypedOver = sharedLength(m_lastSeen, now) < m_lastSeen.size() / 4;
        m_lastSeen = std::move(now);
        if (m_changingItself) return;
        m_hasTyping = true;
        if (isTypedOver) {
            if (m_path.isEmpty()) m_name = "Untitled";
            Q_EMIT stateChanged();
            Q_EMIT typedOver();
        }
        Q_EMIT typed();
    });
}

std::string Document::text() const {
    return rawText(m_text).toStdString();
}

void Document::reset(const std::string& text, const QString& name, const QString& path) {
    Q_EMIT aboutToHold(std::ranges::count(text, '\n'));
    {
        const QScopedValueRollback guard(m_changingItself, true);
        m_text.setPlainText(qt(text));
    }
    m_text.setModified(false);
    m_hasTyping = false;
    m_name = name;
    m_path = path;
    Q_EMIT wasReset();
    Q_EMIT stateChanged();
}

bool Document::rewrite(const std::string& text, bool joinsLast) {
    const QString before = rawText(m_text);
    const QString after = qt(text);
    if (before == after) return false;
    Q_EMIT aboutToHold(after.count('\n'));
    const qsizetype shorter = std::min(before.size(), after.size());
    qsizetype head = 0;
    while (head < shorter && before[head] == after[head])
        ++head;
    if (head > 0 && before[head - 1].isHighSurrogate()) --head;
    qsizetype tail = 0;
    while (tail < shorter - head &&
           before[before.size() - 1 - tail] == after[after.size() - 1 - tail])
        ++tail;
    if (tail > 0 && before[before.size() - tail].isLowSurrogate()) --tail;
    {
        const QScopedValueRollback guard(m_changingItself, true);
        QTextCursor cursor(&m_text);
        if (joinsLast)
            cursor.joinPreviousEditBlock();
        else
            cursor.beginEditBlock();
        cursor.setPosition(static_cast<int>(head));
        cursor.setPosition(static_cast<int>(before.size() - tail), QTextCursor::KeepAnchor);
        cursor.insertText(after.mid(head, after.size() - tail - head));
        cursor.endEditBlock();
    }
    Q_EMIT rewritten();
    return true;
}

void Document::markUnsaved() {
    m_hasTyping = true;
    // Only a change of the flag makes Qt forget which undo step was the saved one.
    m_text.setModified(false);
    m_text.setModified(true);
}

void Document::markSavedAs(const QString& path) {
    m_path = path;
    m_name = QFileInfo(path).fileName();
    m_text.setModified(false);
    Q_EMIT stateChanged();
}

} // namespace kktlab::ui
