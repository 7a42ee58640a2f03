#ifndef KW_TOOLS_COMMAND_HEAP_H
#define KW_TOOLS_COMMAND_HEAP_H

/* Puts the first megabytes that malloc gives on huge pages. Under a hypervisor, faulting in small
 * pages takes longer than reading a file of a megabyte does. Call it once, before any thread. */
void cli_prepare_heap(void);

#endif
