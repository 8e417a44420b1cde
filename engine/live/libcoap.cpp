#include "engine/live/libcoap.h"

#include "engine/base/input_error.h"

#include <algorithm>
#include <cstring>
#include <mutex>

namespace edhoc::live::libcoap {

Context makeContext(void* owner) {
    static std::once_flag started;
    std::call_once(started, [] {
        coap_startup();
        // It would print what peers send.
        coap_set_log_level(coap_log_t{});
    });
    Context context(coap_new_context(nullptr), coap_free_context);
    if (!context)
        throw InputError("cannot set up CoAP");
    coap_set_app_data(context.get(), owner);
    for (const coap::Option option : {coap::Option::Oscore, coap::Option::Edhoc})
        coap_register_option(context.get(), static_cast<std::uint16_t>(option));
    return context;
}

coap_address_t addressOf(const Endpoint& endpoint) {
    const SocketAddress plain = socketAddressOf(endpoint);
    coap_address_t address;
    coap_address_init(&address);
    address.size = plain.size;
    std::memcpy(&address.addr, &plain.storage, plain.size);
    return address;
}

Endpoint localEnd(const coap_session_t* session) {
    return endpointOf(coap_session_get_addr_local(session)->addr.sa);
}

Endpoint remoteEnd(const coap_session_t* session) {
    return endpointOf(coap_session_get_addr_remote(session)->addr.sa);
}

Bytes datagramOf(const coap_pdu_t* pdu) {
    coap::Options options;
    coap_opt_iterator_t walk;
    if (coap_option_iterator_init(pdu, &walk, COAP_OPT_ALL) != nullptr)
        while (const coap_opt_t* option = coap_option_next(&walk))
            options.emplace_back(static_cast<coap::Option>(walk.number),
                                 toBytes({coap_opt_value(option), coap_opt_length(option)}));
    std::size_t size = 0;
    const std::uint8_t* payload = nullptr;
    coap_get_data(pdu, &size, &payload);
    const coap_bin_const_t token = coap_pdu_get_token(pdu);
    return coap::encode(static_cast<coap::Type>(coap_pdu_get_type(pdu)),
                        static_cast<coap::Code>(coap_pdu_get_code(pdu)),
                        static_cast<std::uint16_t>(coap_pdu_get_mid(pdu)), {token.s, token.length},
                        options, {payload, size});
}

bool fill(coap_pdu_t* pdu, coap::Options options, ByteView payload) {
    std::ranges::stable_sort(options, {}, &coap::Options::value_type::first);
    for (const auto& [option, value] : options)
        if (coap_add_option(pdu, static_cast<std::uint16_t>(option), value.size(), value.data()) ==
            0)
            return false;
    return payload.empty() || coap_add_data(pdu, payload.size(), payload.data()) != 0;
}

} // namespace edhoc::live::libcoap
