// The whole scalar library. Read the headers in this order: parameters, stream, synapse.
#pragma once

#include <tmgsyn/cell.hpp>
#include <tmgsyn/closed_forms.hpp>
#include <tmgsyn/continuous.hpp>
#include <tmgsyn/error.hpp>
#include <tmgsyn/fit.hpp>
#include <tmgsyn/fixed_step.hpp>
#include <tmgsyn/membrane.hpp>
#include <tmgsyn/parameters.hpp>
#include <tmgsyn/stream.hpp>
#include <tmgsyn/synapse.hpp>
