#ifndef ND_IO_NATIVE_NATIVE_TUNNELS_H
#define ND_IO_NATIVE_NATIVE_TUNNELS_H

#include "io/native/native.h"

/* Adds one tunnel. The context is an nd_native_reader. */
nd_json_visitor nd_native_read_tunnel;

#endif
