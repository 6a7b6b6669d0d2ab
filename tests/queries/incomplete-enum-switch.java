enum Light { RED, AMBER, GREEN }

class Driver {
    void react(Light light, int speed) {
        // Target
        switch (light) { case RED: case GREEN: break; }
        switch (light) { case RED, AMBER -> { } case GREEN -> { } }
        switch (light) { case RED: break; default: break; }
        switch (speed) { case 0: break; }
    }
}
