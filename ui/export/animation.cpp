#include "ui/export/animation.h"

#include "ui/export/pictures.h"

#include <QEasingCurve>

#include <gif_lib.h>

namespace kktlab::ui {
namespace {

constexpr int unchanged = 255; // the transparent index

/// The commonest colours, each of them clearly apart from those before it.
QList<QRgb> paletteOf(const QImage& image) {
    QHash<QRgb, int> counts;
    for (int y = 0; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x)
            ++counts[image.pixel(x, y)];
    QList<QRgb> common = counts.keys();
    std::ranges::sort(common, std::greater(),
                      [&counts](QRgb colour) { return std::pair(counts[colour], colour); });
    QList<QRgb> palette;
    for (const QRgb colour : common) {
        const int apart = counts[colour] > 400 ? 1 : 22;
        const auto isNear = [&](QRgb other) {
            return std::abs(qRed(other) - qRed(colour)) + std::abs(qGreen(other) - qGreen(colour)) +
                       std::abs(qBlue(other) - qBlue(colour)) <
                   apart;
        };
        if (palette.size() < unchanged && std::ranges::none_of(palette, isNear)) palette << colour;
    }
    return palette;
}

class GifWriter {
public:
    explicit GifWriter(QSize size) : m_file(EGifOpen(&m_bytes, append, nullptr), close) {
        EGifSetGifVersion(m_file.get(), true);
        EGifPutScreenDesc(m_file.get(), size.width(), size.height(), 8, 0, nullptr);
        constexpr std::string_view application = "NETSCAPE2.0";
        constexpr std::array<GifByteType, 3> loopForever{1, 0, 0};
        EGifPutExtensionLeader(m_file.get(), APPLICATION_EXT_FUNC_CODE);
        EGifPutExtensionBlock(m_file.get(), static_cast<int>(application.size()),
                              application.data());
        EGifPutExtensionBlock(m_file.get(), static_cast<int>(loopForever.size()),
                              loopForever.data());
        EGifPutExtensionTrailer(m_file.get());
    }

    /// Only the pixels that differ from the last frame are written. Returns whether there was
    /// memory for it.
    [[nodiscard]] bool addFrame(const QImage& frame, int hundredths) {
        const QList<QRgb> palette = paletteOf(frame);
        QImage indexed = frame.convertToFormat(QImage::Format_Indexed8, palette);
        if (indexed.isNull()) return false;
        std::array<GifColorType, 256> colours{};
        std::ranges::transform(palette, colours.begin(), [](QRgb colour) {
            return GifColorType{static_cast<GifByteType>(qRed(colour)),
                                static_cast<GifByteType>(qGreen(colour)),
                                static_cast<GifByteType>(qBlue(colour))};
        });
        const ColorMapObject map{static_cast<int>(colours.size()), 8, false, colours.data()};
        const GraphicsControlBlock control{DISPOSE_DO_NOT, false, hundredths, unchanged};
        std::array<GifByteType, 4> extension{};
        EGifPutExtension(m_file.get(), GRAPHICS_EXT_FUNC_CODE,
                         static_cast<int>(EGifGCBToExtension(&control, extension.data())),
                         extension.data());
        EGifPutImageDesc(m_file.get(), 0, 0, frame.width(), frame.height(), false, &map);
        for (int y = 0; y < frame.height(); ++y) {
            const std::span line(indexed.scanLine(y), frame.width());
            for (int x = 0; x < frame.width() && !m_last.isNull(); ++x)
                if (frame.pixel(x, y) == m_last.pixel(x, y)) line[x] = unchanged;
            EGifPutLine(m_file.get(), line.data(), frame.width());
        }
        m_last = frame;
        return m_file->Error == E_GIF_SUCCEEDED;
    }

    QByteArray finish() {
        m_file.reset();
        return m_bytes;
    }

private:
    static int append(GifFileType* file, const GifByteType* bytes, int count) {
        static_cast<QByteArray*>(file->UserData)
            ->append(reinterpret_cast<const char*>(bytes), count);
        return count;
    }
    static void close(GifFileType* file) { EGifCloseFile(file, nullptr); }

    QByteArray m_bytes;
    std::unique_ptr<GifFileType, void (*)(GifFileType*)> m_file;
    QImage m_last;
};

struct Frame {
    double position;
    int hundredths;
};

std::vector<Frame> framesFor(Index last) {
    constexpr Index mostSteps = 60;
    const Index steps = std::min(last, mostSteps);
    const int between = last <= 30 ? 6 : 1;
    const QEasingCurve ease(QEasingCurve::InOutQuad);
    std::vector<Frame> frames{{0, 80}};
    for (Index k = 1; k <= steps; ++k) {
        const Index step = k * last / steps;
        for (int part = 1; part < between; ++part)
            frames.push_back({static_cast<double>(step - 1) +
                                  ease.valueForProgress(static_cast<double>(part) / between),
                              5});
        frames.push_back({static_cast<double>(step), between > 1 ? 35 : 20});
    }
    frames.back().hundredths = 200;
    return frames;
}

} // namespace

std::optional<QByteArray> animationOf(Workbench& bench, QWidget& view,
                                      const std::function<bool(int, int)>& keepGoing) {
    const Index before = bench.timeline.step();
    bench.timeline.setPlaying(false);
    const std::vector<Frame> frames = framesFor(bench.timeline.lastStep());
    const auto count = static_cast<int>(frames.size());
    const QSize size = view.size();
    GifWriter writer(size);
    int done = 0;
    bool written = true;
    for (; done < count && written && keepGoing(done, count); ++done) {
        bench.timeline.showBetweenSteps(frames[done].position);
        bench.activity.settle([&] { return !keepGoing(done, count); });
        written = writer.addFrame(imageOf(view, 1).copy(QRect({}, size)), frames[done].hundredths);
    }
    bench.timeline.goTo(before);
    if (!written) return QByteArray();
    return done == count ? std::optional(writer.finish()) : std::nullopt;
}

} // namespace kktlab::ui
