#!/bin/bash
# Stands in for the program of this folder where configure finds that it cannot be linked.
echo "1..0 # SKIP refusing memory needs glibc 2.34 and ld --wrap, without -flto or ThreadSanitizer"
