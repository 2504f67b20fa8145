/* The parameters of Wichmann and Hill's 1982 generator. */
#ifndef RX_WICHMANN_HILL_H
#define RX_WICHMANN_HILL_H

#include "component.h"
#include "engine.h"

typedef struct {
    rx_recurrence base;
    rx_component parts[3];
} rx_wichmann_hill;

#endif
