// All that is known of EAD labels, and of the suites and error codes that drafts add with them.
// A new item takes a row here, and a function in shapes.cpp if none of those fits its value.

#include "engine/ead/table.h"

namespace edhoc::ead {

const std::vector<Row>& allRows() {
    using enum Basis;
    using enum MessageKind;
    using enum Registry;
    using enum Sign;
    using namespace shape;

    constexpr auto grease = "draft-ietf-lake-edhoc-grease-03";
    constexpr auto ranges = "draft-ietf-lake-private-use-ranges, editor's copy";
    constexpr auto ela = "draft-ietf-lake-authz-07";
    constexpr auto lakers = "lakers' form, from before draft-ietf-lake-authz-07";
    constexpr auto ra = "draft-ietf-lake-ra-07";
    constexpr auto apps = "draft-ietf-lake-app-profiles-06";
    constexpr auto ace = "draft-ietf-ace-edhoc-oscore-profile-11";
    constexpr auto oldAce = "draft-ietf-ace-edhoc-oscore-profile-09, since removed";
    constexpr std::int64_t twoTo32 = std::int64_t{1} << 32U;
    constexpr MessageKind m1 = Message1;
    constexpr MessageKind m2 = Message2;
    constexpr MessageKind m3 = Message3;
    constexpr MessageKind m4 = Message4;

    // clang-format off
    static const std::vector<Row> rows{
        {EadLabel, "padding",  "RFC 9528, 3.8.1", Assigned, {0}},
        {EadLabel, "reserved", "RFC 9528, 10.5",  Assigned, {23}},

        {EadLabel,    "GREASE", grease, Requested, {160, 41120, 43690, 44975}},
        {CipherSuite, "GREASE", grease, Requested, {160, 41120, -41121, 43690}},

        {EadLabel,  "private use", ranges, Number, {{65536, twoTo32 - 1}}},
        {ErrorCode, "private use", ranges, Number, {{65536, twoTo32 - 1}, {-twoTo32, -65537}}},

        // lakers sends -1; its vectors have 1.
        {EadLabel,  "ELA Voucher_Info",  lakers, Number, {1}, Either,   {m1},     lakersVoucherInfo},
        {EadLabel,  "ELA voucher",       lakers, Number, {1}, Either,   {m2},     lakersVoucher},
        {EadLabel,  "ELA Voucher_Info",  ela,    Shape,  {},  Critical, {m2, m3}, voucherInfo},
        {EadLabel,  "ELA voucher",       ela,    Place,  {},  Critical, {m3, m4}, voucher},
        {ErrorCode, "ELA access denied", ela,    Shape,  {},  Either,   {},       accessDenied},

        // The draft's examples have 24, 15 and 1; aiocoap 0.4.17 has 26, 15, 12 and 5.
        {EadLabel, "ACE access token",               ace, Number, {24, 26}, Critical,    {m2, m3, m4}, opaque},
        {EadLabel, "ACE credential by value",        ace, Number, {15},     NonCritical, {m1, m2},     nothing},
        {EadLabel, "ACE request for creation hints", ace, Number, {1, 12},  NonCritical, {m1, m2},     nothing},
        {EadLabel, "ACE request creation hints",     ace, Number, {1, 12},  NonCritical, {m2, m3},     creationHints},
        {EadLabel, "ACE session ID",              oldAce, Number, {5},      Either,      {m2, m3, m4}, opaque},

        // Either party can be the Attester, so each step has two places.
        {EadLabel, "attestation trigger",            ra, Shape, {}, Either, {m1},     trigger},
        {EadLabel, "attestation proposal",           ra, Shape, {}, Either, {m1, m2}, attestationProposal},
        {EadLabel, "attestation request",            ra, Shape, {}, Either, {m2, m3}, attestationRequest},
        {EadLabel, "attestation result proposal",    ra, Shape, {}, Either, {m1, m2}, resultProposal},
        {EadLabel, "attestation result request",     ra, Shape, {}, Either, {m2, m3}, resultRequest},
        {EadLabel, "attestation evidence or result", ra, Shape, {}, Either, {m3, m4}, signedToken},

        {EadLabel,  "application profiles",            apps, Shape, {{1, 23}},   Critical, {m1}, flagAndProfiles},
        {EadLabel,  "application profiles",            apps, Shape, {{1, 23}},   Critical, {m2}, profiles},
        {ErrorCode, "error with application profiles", apps, Shape, {{-24, 23}}, Either,   {},   textAndProfiles},
    };
    // clang-format on
    return rows;
}

} // namespace edhoc::ead
