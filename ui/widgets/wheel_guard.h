#pragma once

#include <QEvent>
#include <QWidget>

namespace kktlab::ui {

/// Keeps the wheel from changing a control that happens to scroll under the pointer.
class WheelGuard final : public QObject {
public:
    static void protect(QWidget& control) { control.installEventFilter(new WheelGuard(control)); }

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() != QEvent::Wheel) return false;
        event->ignore();
        return true;
    }

private:
    explicit WheelGuard(QWidget& control) : QObject(&control) {}
};

} // namespace kktlab::ui
