#pragma once

#include "ui/document/document.h"

#include <QLockFile>
#include <QTimer>

namespace kktlab::ui {

/// Keeps a copy of unsaved text in a folder, so that it outlives a crash. Each running window has a
/// copy and a lock of its own; a copy whose lock is free was left behind.
class Recovery final : public QObject {
public:
    struct Orphan {
        QString copy; ///< the file in the folder
        QString name;
        QString path;
        std::string text;
    };

    Recovery(const Document& document, QString folder);
    ~Recovery() override;

    /// The newest copy that no running window owns.
    [[nodiscard]] std::optional<Orphan> findOrphan() const;
    /// Writes or removes this window's copy at once. Returns whether that worked.
    bool keep();

private:
    const Document& m_document;
    QString m_folder;
    QString m_copy;
    QLockFile m_lock;
    QTimer m_soon;
};

} // namespace kktlab::ui
