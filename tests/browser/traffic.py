"""What a tab and its server have said to each other. The page shows it only some time later."""

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class Traffic:
    def __init__(self):
        self.runs = 0  # of the script or a fragment, that have begun
        self.files = set()  # the uploads that the script has been told of
        self._running = False
        self._asked = None  # the fragment whose run has yet to begin, or "" for the whole page
        self._ticking = {}  # for each fragment that has had a timer, whether it still has

    @property
    def waiting(self):
        """Whether a run is under way or to come. A fragment that has ended never answers."""
        return self._running or (self._asked is not None and self._ticking.get(self._asked, True))

    def follow(self, websocket):
        websocket.on("framesent", lambda payload: self._sent(BackMsg.FromString(payload)))
        websocket.on("framereceived", lambda payload: self._got(ForwardMsg.FromString(payload)))

    def _sent(self, message):
        request = message.rerun_script
        if message.HasField("rerun_script") and not request.is_auto_rerun:
            self._asked = request.fragment_id
            for widget in request.widget_states.widgets:
                uploads = widget.file_uploader_state_value.uploaded_file_info
                self.files.update(upload.file_id for upload in uploads)

    def _got(self, message):
        if message.HasField("new_session"):
            self.runs += 1
            self._running, fragments = True, message.metadata.run.fragment_ids
            if not fragments:
                self._ticking = dict.fromkeys(self._ticking, False)
            if not fragments or self._asked in fragments:
                self._asked = None
        elif message.HasField("auto_rerun"):
            self._ticking[message.auto_rerun.fragment_id] = True
        elif message.HasField("script_finished"):
            self._running = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
