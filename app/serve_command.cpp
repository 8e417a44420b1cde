#include "app/live_commands.h"

#include "engine/base/files.h"
#include "engine/live/server.h"
#include "engine/report/server_log.h"

#include <atomic>
#include <csignal>
#include <iostream>

namespace edhoc::app {
namespace {

/// A signal may arrive on any thread.
std::atomic<bool> interrupted = false;

void onInterruption(void (*handler)(int)) {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        std::signal(signal, handler);
}

/// Writes --pcap and --keylog as the server goes, so that they take no memory.
class ServerFiles {
public:
    explicit ServerFiles(const LiveOptions& options) {
        if (options.pcap)
            pcap_.emplace(*options.pcap).append(frames_.take());
        if (options.keyLog)
            keyLog_.emplace(*options.keyLog, FileAccess::OwnerOnly).append(live::keyLogOf({}));
    }

    void add(const live::Packet& packet) {
        if (!pcap_)
            return;
        frames_.add(packet);
        pcap_->append(frames_.take());
    }

    void add(const live::Recording& session) {
        if (keyLog_)
            keyLog_->append("\n" + session.keys);
    }

    void commit() {
        for (std::optional<OutputFile>* file : {&pcap_, &keyLog_})
            if (*file)
                (*file)->commit();
    }

private:
    capture::PcapWriter frames_;
    std::optional<OutputFile> pcap_, keyLog_;
};

} // namespace

bool serveCommand(const LiveOptions& options, std::ostream& out) {
    live::Server server(
        within("--listen", [&] { return live::parseListenAddress(options.address); }),
        options.prepare(Role::Responder),
        {.sessions = options.maxSessions,
         .timeout = options.link(60).timeout,
         .blockSize = options.blockSize});
    onInterruption([](int) { interrupted = true; });
    // A reader that goes away must not cost the files.
    std::signal(SIGPIPE, SIG_IGN);
    ServerFiles files(options);
    // In one piece, for a script that waits for it.
    std::cerr << cat("Listening on coap://", server.address().describe(),
                     options.once ? "\n" : "; Ctrl+C ends it.\n");

    report::ServerLog log(out, options.json ? report::Form::Json : report::Form::Text,
                          server.address());
    server.onPacket = [&](const live::Packet& packet) { files.add(packet); };
    server.onRefusal = [&](const live::Refusal& refusal) { log.add(refusal); };
    server.onEnd = [&](std::uint64_t, const live::Recording& session) {
        files.add(session);
        log.add(session);
    };
    while (!interrupted && log.good() && !(options.once && server.firstSessionIsOver()))
        server.poll();
    server.finish();
    files.commit();
    // From here on, Ctrl+C cuts short the analyses that are still due.
    onInterruption(SIG_DFL);
    log.close();
    return false;
}

} // namespace edhoc::app
