// A minimal program, which a test links statically so that it cannot load the preloaded library.
int main(void) {
    return 3;
}
