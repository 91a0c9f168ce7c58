#include "ui/session/jobs.h"

#include <QCoreApplication>
#include <QTimer>

namespace kktlab::ui {

void Activity::settle(const std::function<bool()>& giveUp) const {
    QTimer wake;
    wake.start(20);
    // Painting can ask for more work, so idleness must last through a round of events.
    for (int idleRounds = 0; idleRounds < 3 && !(giveUp && giveUp());) {
        QCoreApplication::processEvents(isIdle() ? QEventLoop::AllEvents
                                                 : QEventLoop::WaitForMoreEvents);
        idleRounds = isIdle() ? idleRounds + 1 : 0;
    }
}

void JobLane::Job::post(std::function<void()> deliver) const {
    {
        const std::scoped_lock lock(lane.m_mutex);
        lane.m_deliveries.emplace_back(number, std::move(deliver));
    }
    QCoreApplication::postEvent(&lane, new QEvent(QEvent::User));
}

void JobLane::customEvent(QEvent* /*event*/) {
    std::unique_lock lock(m_mutex);
    const auto [number, deliver] = std::move(m_deliveries.front());
    m_deliveries.pop_front();
    lock.unlock();
    if (number == m_newest) deliver();
}

JobLane::~JobLane() {
    cancel();
}

void JobLane::submit(Work work, std::function<void()> onFailure) {
    cancel();
    m_busy.set(true);
    m_stop = {};
    {
        const std::scoped_lock lock(m_mutex);
        m_waiting = [this, work = std::move(work), onFailure = std::move(onFailure),
                     job = Job{*this, m_newest, m_stop.get_token()}] {
            try {
                work(job);
            } catch (const std::exception& error) {
                // Running out of memory for a picture must not take the user's text with it.
                qWarning("A background job failed: %s", error.what());
                job.post([this, onFailure] {
                    m_activity.noteFailure();
                    if (onFailure) onFailure();
                });
            }
            job.post([this] { m_busy.set(false); });
        };
    }
    if (!m_thread.joinable())
        m_thread = std::jthread([this](const std::stop_token& closing) { serve(closing); });
    m_wake.notify_one();
}

void JobLane::cancel() {
    ++m_newest;
    m_busy.set(false);
    interrupt();
    const std::scoped_lock lock(m_mutex);
    m_waiting = nullptr;
}

void JobLane::interrupt() {
    m_stop.request_stop();
}

void JobLane::serve(const std::stop_token& closing) {
    while (true) {
        std::function<void()> next;
        {
            std::unique_lock lock(m_mutex);
            if (!m_wake.wait(lock, closing, [this] { return m_waiting != nullptr; })) return;
            next.swap(m_waiting);
        }
        next();
    }
}

} // namespace kktlab::ui
