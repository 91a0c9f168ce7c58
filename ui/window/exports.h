#pragma once

#include "ui/window/workspace.h"

class QMenu;

namespace kktlab::ui {

/// The Export and Copy menus: they ask for a file, wait for the final picture, and write it.
class Exports final : public QObject {
public:
    Exports(Workspace& workspace, Workbench& bench) : m_workspace(workspace), m_bench(bench) {}

    void addExportActions(QMenu& menu);
    void addCopyActions(QMenu& menu);

private:
    void addViewActions(QMenu& menu, void (Exports::*act)(const QString&),
                        const QKeySequence& landscapeKey);
    [[nodiscard]] bool refusesBrokenText() const;
    /// Calls `use` on the named view once it has caught up, unless the user cancels the wait.
    void withView(const QString& name, const std::function<void(QWidget&)>& use);
    void exportPicture(const QString& name);
    void copyPicture(const QString& name);
    void exportAnimation(const QString& name);
    void exportRun(const QString& format, const QString& filter);
    [[nodiscard]] QString suggestion(const QString& what, const QString& ending) const;
    void write(const QString& path, const QByteArray& bytes);

    Workspace& m_workspace;
    Workbench& m_bench;
    bool m_waiting = false;
};

} // namespace kktlab::ui
