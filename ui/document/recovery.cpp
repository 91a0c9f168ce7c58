#include "ui/document/recovery.h"

#include "ui/document/storage.h"
#include "ui/theme/text.h"

#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>
#include <QUuid>

namespace kktlab::ui {

Recovery::Recovery(const Document& document, QString folder)
    : m_document(document), m_folder(std::move(folder)),
      m_copy(m_folder + "/" + QUuid::createUuid().toString(QUuid::Id128) + ".json"),
      m_lock(m_copy + ".lock") {
    m_soon.setSingleShot(true);
    m_soon.setInterval(500);
    connect(&m_soon, &QTimer::timeout, this, &Recovery::keep);
    for (const auto signal : {&Document::typed, &Document::rewritten, &Document::stateChanged})
        connect(&document, signal, this, [this] {
            if (!m_soon.isActive()) m_soon.start();
        });
}

Recovery::~Recovery() {
    // An exception that ends the program has asked nobody about the text.
    if (std::uncaught_exceptions() == 0) QFile::remove(m_copy);
}

bool Recovery::keep() {
    if (!m_document.holdsWork()) {
        QFile::remove(m_copy);
        return true;
    }
    QDir().mkpath(m_folder);
    if (!m_lock.isLocked()) m_lock.tryLock();
    const QJsonObject copy{{"format", 1},
                           {"name", m_document.name()},
                           {"path", m_document.path()},
                           {"text", qt(m_document.text())}};
    // This is only a spare, so a failure must not interrupt the typing.
    return !saveAtomically(m_copy, QJsonDocument(copy).toJson());
}

std::optional<Recovery::Orphan> Recovery::findOrphan() const {
    for (const QFileInfo& entry :
         QDir(m_folder).entryInfoList({"*.json"}, QDir::Files, QDir::Time)) {
        QLockFile lock(entry.filePath() + ".lock");
        lock.setStaleLockTime(0);
        QFile file(entry.filePath());
        if (entry.filePath() == m_copy || !lock.tryLock() || !file.open(QIODevice::ReadOnly))
            continue;
        const QJsonObject copy = QJsonDocument::fromJson(file.readAll()).object();
        if (copy["text"].isString())
            return Orphan{entry.filePath(), copy["name"].toString(), copy["path"].toString(),
                          copy["text"].toString().toStdString()};
    }
    return std::nullopt;
}

} // namespace kktlab::ui
