#pragma once

#include "engine/trace/comparison.h"

#include <QString>

namespace edhoc::ui {

inline constexpr std::array allHolders{Holder::Initiator, Holder::Responder, Holder::Adversary};

/// The one selection of all views. A field has a message, a span and mostly a value.
struct Selection {
    std::optional<Value> value = {};
    std::optional<MessageId> message = {};
    std::optional<Span> span = {};
    std::optional<Step> event = {};
    std::optional<Property> property = {};
    /// Whose copy of the value, where they differ.
    std::optional<Holder> holder = {};

    bool operator==(const Selection&) const = default;
};

/// How much of the diagrams a lesson's page shows.
struct Scope {
    /// The sequence has the messages alone, without what the parties do in between.
    bool arrowsOnly = false;
    /// Those of the key schedule; all if there are none.
    std::vector<Value> nodes = {};
    /// What the sequence calls the time after the handshake.
    QString later = {};

    bool operator==(const Scope&) const = default;
};

/// A trace as it is being looked at: up to one step, by one party, with secrets shown or hidden.
/// Views and exports ask only this what they may show.
struct Lens {
    std::shared_ptr<const Trace> trace;
    Step step = 0;
    /// Empty: by everyone together.
    std::optional<Holder> seenBy;
    /// With its counterpart, the session whose values are shown.
    std::optional<SessionId> focus;
    bool hideSecrets = false;
    Selection selection;
    /// From another run, when two are compared.
    std::optional<Differences> differences = {};
    Scope scope = {};

    [[nodiscard]] std::optional<SessionId> sessionOf(Role role) const;
    /// The table of the session in focus, or failing that of the settings.
    [[nodiscard]] std::shared_ptr<const Schedule> schedule() const;
    [[nodiscard]] Category category(Value value) const { return trace->info(value).category; }
    [[nodiscard]] QString name(Value value) const;
    [[nodiscard]] QString name(Holder holder) const;
    /// "Camera's SK_R" where another device than Phone or Lock has that role; otherwise `name`.
    [[nodiscard]] QString withOwner(Value value, const QString& name) const;

    /// Not in a capture, nor where the window's protocol is that of an earlier handshake.
    [[nodiscard]] bool hasEditableFormulas() const;

    /// Null when the holder does not have it yet, or is not the one looking.
    [[nodiscard]] const TracedValue* find(Holder holder, Value value) const;
    /// The holder whose copy stands for the value: the party in focus before the others.
    [[nodiscard]] std::optional<Holder> holderOf(Value value) const;
    [[nodiscard]] const TracedValue* find(Value value) const;
    /// Whether it is an ephemeral key whose session has ended, and that never leaks.
    [[nodiscard]] bool isErased(Value value) const;
    [[nodiscard]] bool isSecret(Value value) const { return trace->isSecret(value); }
    [[nodiscard]] bool masks(Value value) const { return hideSecrets && isSecret(value); }
    /// The first bytes, or the mask.
    [[nodiscard]] QString preview(Value value, const Bytes& bytes, std::size_t count) const;

    [[nodiscard]] bool sees(Step event) const;
    [[nodiscard]] bool seesMessage(MessageId message) const;
    [[nodiscard]] bool canDecrypt(Holder holder, MessageId message) const;
    /// The same for a ciphertext of the message, which may lie inside another.
    [[nodiscard]] bool canDecrypt(Holder holder, MessageId message, const Field& ciphertext) const;
    /// The message's fields, without those of a plaintext that the onlooker cannot read.
    [[nodiscard]] std::vector<Field> fieldsOf(MessageId message) const;
    [[nodiscard]] bool decrypts(MessageId message) const;

    /// Selected, or behind the selected verdict.
    [[nodiscard]] bool isLit(Value value) const;
    [[nodiscard]] bool isLitEvent(Step event) const;
    [[nodiscard]] bool isLit(MessageId message, const Field& field) const;
    /// The selected message, or the one in which the selected value travels.
    [[nodiscard]] std::optional<MessageId> selectedMessage() const;
    /// The selected value as it may be copied; empty when unknown or masked.
    [[nodiscard]] std::optional<Bytes> selectedBytes() const;
};

/// False also for a captured suite that is not known.
bool usesKem(const Parameters& parameters);

/// Whether the field's children are those of its plaintext.
bool isCiphertext(const Field& field);
Selection selectionOf(MessageId message, const Field& field);

} // namespace edhoc::ui
