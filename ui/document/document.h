#pragma once

#include <QTextDocument>

namespace kktlab::ui {

/// The user's text, which is the whole document, with its one undo stack and its file.
class Document final : public QObject {
    Q_OBJECT

public:
    Document();

    [[nodiscard]] QTextDocument* textDocument() { return &m_text; }
    /// Exactly as typed: unlike `toPlainText`, this keeps non-breaking spaces.
    [[nodiscard]] std::string text() const;
    /// Empty if the text has no file of its own.
    [[nodiscard]] const QString& path() const { return m_path; }
    /// For the window's title and the names of exports.
    [[nodiscard]] const QString& name() const { return m_name; }
    [[nodiscard]] bool isModified() const { return m_text.isModified(); }

    /// Whether closing would lose something. Playing with an example's start or sliders is not
    /// work.
    [[nodiscard]] bool holdsWork() const {
        return isModified() && (m_hasTyping || !m_path.isEmpty());
    }

    /// Begins another document, with an empty undo stack.
    void reset(const std::string& text, const QString& name, const QString& path = {});
    /// Changes only the part that differs. With `joinsLast`, undo takes it back with the last
    /// change. Returns whether anything differed.
    bool rewrite(const std::string& text, bool joinsLast);
    void markSavedAs(const QString& path);
    void markUnsaved();

Q_SIGNALS:
    void typed();
    /// Little of the old text is left, so this is another problem. `typed` follows.
    void typedOver();
    void rewritten();
    /// Before `reset` or `rewrite` puts in a text of so many lines.
    void aboutToHold(qsizetype lines);
    void wasReset();
    /// The name, the path or whether it is modified.
    void stateChanged();

private:
    QTextDocument m_text;
    QString m_path;
    QString m_name;
    bool m_changingItself = false;
    bool m_hasTyping = false;
    std::string m_lastSeen;
};

} // namespace kktlab::ui
