#pragma once

#include "engine/analysis/diagnosis.h"
#include "engine/analysis/inquiry.h"

namespace edhoc::analysis {

/// Holds an implementation's own values against the specification's, from where the two parties
/// are last seen to agree. Names the mistake behind a logged value where one gives just its bytes.
void compareWithLog(const Evidence& evidence, const Inquiry& inquiry, Diagnosis& diagnosis);

/// Whether a party answers the last message with an error of EDHOC or of CoAP.
bool endsInRefusal(const capture::Exchange& exchange);

} // namespace edhoc::analysis
